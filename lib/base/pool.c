/* A pool is a linked list of blocks, from calloc or on huge pages. */
#include "base/pool.h"

#include "base/huge_pages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The room that a list gets at first, and beyond doubling, which spares short lists many copies. */
enum { SPARE_ITEMS = 8 };

/* The head of a block. The caller's memory follows it. */
union pool_block {
    struct {
        union pool_block *next;
        size_t mapped_bytes; /* on huge pages; 0 if it comes from calloc */
    };
    max_align_t alignment;
};

static union pool_block *new_block(size_t content_bytes) {
    const size_t bytes = sizeof(union pool_block) + content_bytes;
    if (!suits_huge_pages(bytes))
        return calloc(1, bytes);
    union pool_block *block = huge_pages_map(bytes);
    if (block)
        block->mapped_bytes = bytes;
    return block;
}

static void free_block(union pool_block *block) {
    if (block->mapped_bytes > 0)
        huge_pages_unmap(block, block->mapped_bytes);
    else
        free(block);
}

void *pool_alloc(pool_t *pool, size_t count, size_t size) {
    const bool fits = count <= (PTRDIFF_MAX - sizeof(union pool_block)) / size;
    union pool_block *block = fits ? new_block(count * size) : NULL;
    if (!block) {
        set_error("out of memory: could not allocate %.0f bytes", (double)count * (double)size);
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    pool->bytes += (double)(sizeof *block + count * size);
    return block + 1;
}

void *pool_copy(pool_t *pool, const void *source, size_t count, size_t size) {
    void *copy = pool_alloc(pool, count, size);
    if (copy && count > 0)
        memcpy(copy, source, count * size);
    return copy;
}

void *pool_grow(pool_t *pool, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    if (count > INT32_MAX / 2 - SPARE_ITEMS) {
        set_error("out of memory: a list has passed %d items", count);
        return NULL;
    }
    const int larger = 2 * count + SPARE_ITEMS;
    void *grown = pool_alloc(pool, (size_t)larger, size);
    if (!grown)
        return NULL;
    if (count > 0)
        memcpy(grown, items, (size_t)count * size);
    *capacity = larger;
    return grown;
}

void pool_adopt(pool_t *pool, pool_t *source) {
    union pool_block **end = &source->blocks;
    while (*end)
        end = &(*end)->next;
    *end = pool->blocks;
    pool->blocks = source->blocks;
    pool->bytes += source->bytes;
    *source = (pool_t){0};
}

void pool_free(pool_t *pool) {
    /* The pool itself may lie in one of its blocks. */
    union pool_block *block = pool->blocks;
    *pool = (pool_t){0};
    while (block) {
        union pool_block *next = block->next;
        free_block(block);
        block = next;
    }
}

void shared_init(shared_t *shared, pool_t *pool) {
    atomic_init(&shared->owners, 1);
    pool_adopt(&shared->pool, pool);
}

void shared_retain(shared_t *shared) {
    atomic_fetch_add(&shared->owners, 1);
}

void shared_release(shared_t *shared) {
    if (atomic_fetch_sub(&shared->owners, 1) == 1)
        pool_free(&shared->pool);
}

double physical_bytes(void) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page = sysconf(_SC_PAGESIZE);
    return pages > 0 && page > 0 ? (double)pages * (double)page : HUGE_VAL;
}
