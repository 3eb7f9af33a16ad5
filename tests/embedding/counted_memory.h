/* The test program's copy of lib/base/pool.c allocates and frees through these, which count and can refuse. */
#ifndef TESTS_COUNTED_MEMORY_H
#define TESTS_COUNTED_MEMORY_H

#include <stdatomic.h>
#include <stddef.h>

/* The allocation whose number is `refused_allocation` fails. They are numbered from 1, so 0 refuses none. */
extern atomic_long allocations, refused_allocation, live_blocks, live_bytes, peak_bytes;

void *counted_calloc(size_t count, size_t size);
void counted_free(void *block);
void *counted_map(size_t size);
void counted_unmap(void *block, size_t size);

#endif
