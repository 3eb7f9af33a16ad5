/* A hash table from the indices of a grid's cells to numbers. */
#ifndef BASE_GRID_HASH_H
#define BASE_GRID_HASH_H

#include "base/pool.h"

/* With all members 0, it is empty. */
typedef struct {
    struct grid_hash_slot *slots;
    int count, capacity;
} grid_hash_t;

/* Returns the number that the table has for an index, or -1. */
int grid_hash_find(const grid_hash_t *table, const int index[3]);
/* Adds a number, 0 or more, for an index that has none yet. */
rm_status_t grid_hash_add(pool_t *pool, grid_hash_t *table, const int index[3], int number);

#endif
