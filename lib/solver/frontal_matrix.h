/* The partial factorisation L D L^T of one dense frontal matrix, with threshold pivoting on the diagonal. */
#ifndef SOLVER_FRONTAL_MATRIX_H
#define SOLVER_FRONTAL_MATRIX_H

#include "host/run.h"
#include "solver/frontal_kernel.h"

typedef struct {
    triangle_t triangle;
    int *unknown;   /* of each row, which pivoting reorders */
    int summed;     /* the first rows, which lack no term and so may be pivots */
    int eliminated; /* the first of those, which were. The rest are delayed. */
} frontal_matrix_t;

/* Returns the fastest kernel that this processor can run. */
const frontal_kernel_t *fastest_frontal_kernel(void);
/* Returns the doubles of workspace for a frontal matrix of a size. */
long frontal_workspace(int size);
/* Eliminates each summed unknown whose pivot is, or becomes, over `threshold` times all else in its column. The
 * columns of the others are left as the Schur complement. */
rm_status_t frontal_eliminate(run_t *run, const frontal_kernel_t *kernel, double threshold, double *workspace,
                              frontal_matrix_t *front);

#endif
