/* The symbolic step of a sparse factorisation: where the factor fills, and which of its columns go together. */
#ifndef SOLVER_SUPERNODES_H
#define SOLVER_SUPERNODES_H

#include "host/run.h"
#include "solver/sparse.h"

/* The lower triangle of a matrix without its zeros, column by column. The unknowns are numbered from 0 in the order
 * of their elimination. A column's rows are in no order. */
typedef struct {
    int size;
    long *start; /* size + 1 */
    int *row;
    double *value;
} ordered_matrix_t;

/* Columns of the factor that share one dense frontal matrix. */
typedef struct {
    int_list_t unknowns; /* ascending: the columns, and then the rows below them */
    int width;           /* the number of the columns */
    long zeros;          /* that they store for the sake of sharing their rows */
    int next_sibling;    /* while they are being found: another whose first row is the same */
} supernode_t;

typedef struct {
    LIST(supernode_t) list;
    int *of_column;
} supernodes_t;

enum { NO_SUPERNODE = -1 };

/* Copies a matrix into an order, which lists its unknowns, numbered from 1. */
rm_status_t ordered_matrix_create(pool_t *pool, run_t *run, const sparse_t *matrix, const int *order,
                                  ordered_matrix_t *ordered);
/* Finds the supernodes. Each one's parent is that of its first row, and has a later last column. */
rm_status_t supernodes_find(pool_t *pool, run_t *run, const ordered_matrix_t *matrix, supernodes_t *supernodes);

#endif
