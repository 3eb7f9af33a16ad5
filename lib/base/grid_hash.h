/* A hash table from places on a grid to numbers. */
#ifndef BASE_GRID_HASH_H
#define BASE_GRID_HASH_H

#include "base/pool.h"

typedef struct {
    struct table_slot *slots;
    int count, capacity;
} grid_hash_t;

/* -1 if the place has none. */
int grid_hash_find(const grid_hash_t *table, const int place[3]);
/* The place has none yet, and the number is 0 or more. */
rm_status_t grid_hash_add(pool_t *pool, grid_hash_t *table, const int place[3], int number);

#endif
