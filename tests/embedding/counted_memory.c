/* Counts the pools' blocks and bytes. */
#include "counted_memory.h"

#include "base/huge_pages.h"

#include <malloc.h>
#include <stdlib.h>

atomic_long allocations, refused_allocation, live_blocks, live_bytes, peak_bytes;

static void count_block(const void *block, long sign, size_t bytes) {
    if (!block)
        return;
    live_blocks += sign;
    live_bytes += sign * (long)bytes;
    if (live_bytes > peak_bytes)
        peak_bytes = live_bytes;
}

void *counted_calloc(size_t count, size_t size) {
    void *block = ++allocations == refused_allocation ? NULL : calloc(count, size);
    count_block(block, 1, malloc_usable_size(block));
    return block;
}

void counted_free(void *block) {
    count_block(block, -1, malloc_usable_size(block));
    free(block);
}

void *counted_map(size_t size) {
    void *block = ++allocations == refused_allocation ? NULL : huge_pages_map(size);
    count_block(block, 1, size);
    return block;
}

void counted_unmap(void *block, size_t size) {
    count_block(block, -1, size);
    huge_pages_unmap(block, size);
}
