/* Points in the cells of a grid, for finding those near another in constant time. */
#ifndef BASE_BUCKETS_H
#define BASE_BUCKETS_H

#include "base/grid_hash.h"

typedef struct {
    double origin[3];
    double side;       /* of a cell */
    grid_hash_t first; /* the first point of each cell */
    int *next;         /* the one that follows each point in its cell, or -1 */
} buckets_t;

/* Sorts `count` points of 3 values into cells whose side, `reach`, is above 0. */
rm_status_t buckets_create(pool_t *pool, int count, const double *points, double reach, buckets_t *buckets);
/* Lists, in place of what `near` held, the points within reach of x, and some more. */
rm_status_t buckets_near(pool_t *pool, const buckets_t *buckets, const double x[3], int_list_t *near);

#endif
