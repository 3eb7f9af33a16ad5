/* A multifrontal factorisation L D L^T with a diagonal D, for systems of small and moderate size. On those MUMPS
 * spends far longer on the entries and on small blocks than on its matrix products. This one also skips entries
 * that are zero, as between the stretching and the bending of a flat plate. */
#ifndef SOLVER_MULTIFRONTAL_H
#define SOLVER_MULTIFRONTAL_H

#include "solver/frontal_kernel.h"
#include "solver/supernodes.h"

/* The columns of L that one frontal matrix gave. */
typedef struct {
    int size, pivots;
    int *unknown;   /* of each row, numbered from 0 as in the matrix */
    double *values; /* column by column, each from its pivot down */
} factor_panel_t;

typedef struct {
    pool_t pool;
    bool complete; /* whether it holds a factorisation */
    int panel_count;
    factor_panel_t *panels;
    int largest_size; /* of a panel */
    double flops;
} multifrontal_t;

typedef struct {
    const int *order; /* of elimination: the unknowns, numbered from 1 */
    double threshold; /* a pivot is delayed until it is over this times all else in its column */
    const frontal_kernel_t *kernel;
} multifrontal_options_t;

/* Factorises a matrix into empty factors. They stay empty after a failure; and also, with RM_OK, if the matrix is
 * singular or needs pivots off the diagonal. */
rm_status_t multifrontal_factorise(run_t *run, const sparse_t *matrix, const multifrontal_options_t *options,
                                   multifrontal_t *factors);
/* Overwrites the right-hand side with the solution. */
rm_status_t multifrontal_solve(const multifrontal_t *factors, double *vector);
/* Frees the factors, and leaves them empty. */
void multifrontal_clear(multifrontal_t *factors);

#endif
