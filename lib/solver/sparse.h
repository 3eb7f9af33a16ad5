/* A symmetric sparse matrix as direct solvers take it. */
#ifndef SOLVER_SPARSE_H
#define SOLVER_SPARSE_H

#include "base/pool.h"

/* The upper triangle's entries, each once, numbered from 1. */
typedef struct {
    int size;
    long entries;
    int *rows, *columns;
    double *values;
    bool definite;
    bool stable_order; /* whether the order of elimination meets no tiny pivot, though some are negative */
} sparse_t;

/* The bytes that one entry takes. */
enum { ENTRY_BYTES = sizeof(double) + 2 * sizeof(int) };

/* Allocates the arrays for the matrix's count of entries. */
rm_status_t sparse_allocate(pool_t *pool, sparse_t *matrix);
/* Replaces A by S A S, with the scales rounded to powers of two. Where a scale is 0, as for a multiplier, it is
 * first chosen to make that row's largest entry 1. */
rm_status_t sparse_scale(sparse_t *matrix, double *scale);
/* Adds factor A x to y. */
void sparse_multiply(const sparse_t *matrix, double factor, const double *x, double *y);

#endif
