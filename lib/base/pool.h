/* Memory. Every allocation belongs to a pool and goes with it, so a function can return at any failure. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include "base/status.h"

#include <stdatomic.h>

typedef struct {
    union pool_block *blocks;
    double bytes; /* of its blocks, and of any memory elsewhere that its owner adds, such as MUMPS's */
} pool_t;

/* Returns zeroed memory for `count` items of `size` bytes, or NULL with the error set. */
void *pool_alloc(pool_t *pool, size_t count, size_t size);
/* Returns a copy of `count` items, or NULL with the error set. */
void *pool_copy(pool_t *pool, const void *source, size_t count, size_t size);
/* Returns `items`, or a larger copy of it, with room for one more than `count`; or NULL with the error set. */
void *pool_grow(pool_t *pool, void *items, int count, int *capacity, size_t size);
/* Moves all of `source` into `pool`: the way to keep a result once nothing more can fail. */
void pool_adopt(pool_t *pool, pool_t *source);
/* Frees all of the pool's memory, and leaves it empty and usable. */
void pool_free(pool_t *pool);

/* Declares a pool that is freed when its scope ends. */
#define SCRATCH(name) __attribute__((cleanup(pool_free))) pool_t name = {0}

/* Assigns an allocation to the pointer, or returns RM_ERROR_MEMORY from the calling function. */
#define ASSIGN_OR_FAIL(pointer, allocation)   \
    do {                                      \
        void *const allocated = (allocation); \
        if (!allocated)                       \
            return RM_ERROR_MEMORY;           \
        (pointer) = allocated;                \
    } while (0)

/* Points `pointer` to `count` zeroed items, or returns RM_ERROR_MEMORY from the calling function. */
#define NEW(pool, pointer, count) ASSIGN_OR_FAIL(pointer, pool_alloc(pool, (size_t)(count), sizeof *(pointer)))
/* Points `pointer` to a copy of `count` items, or returns RM_ERROR_MEMORY from the calling function. */
#define COPY(pool, pointer, source, count) \
    ASSIGN_OR_FAIL(pointer, pool_copy(pool, source, (size_t)(count), sizeof *(pointer)))

/* Declares a growing array, which is empty with all members 0. */
#define LIST(type)           \
    struct {                 \
        type *items;         \
        int count, capacity; \
    }

/* Appends an item to a LIST, or returns RM_ERROR_MEMORY from the calling function. The items may move. */
#define PUSH(pool, list, ...)                                                                                \
    do {                                                                                                     \
        ASSIGN_OR_FAIL((list).items,                                                                         \
                       pool_grow(pool, (list).items, (list).count, &(list).capacity, sizeof *(list).items)); \
        (list).items[(list).count] = (__VA_ARGS__);                                                          \
        (list).count++;                                                                                      \
    } while (0)

typedef LIST(int) int_list_t;
typedef LIST(double) double_list_t;

/* The head of an immutable object that several handles share. The object lives in its own pool. */
typedef struct {
    atomic_int owners;
    pool_t pool;
} shared_t;

/* Gives the object its first owner, and all of `pool`. */
void shared_init(shared_t *shared, pool_t *pool);
/* Adds an owner. */
void shared_retain(shared_t *shared);
/* Takes an owner away, and frees the object with the last. */
void shared_release(shared_t *shared);

/* Returns the size of the machine's physical memory, or HUGE_VAL if that is unknown. */
double physical_bytes(void);

#endif
