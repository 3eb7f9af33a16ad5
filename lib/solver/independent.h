/* Choosing a well conditioned basis among sparse vectors, by a multifrontal QR factorisation in an order of minimum
 * degree. It costs about as much as the Cholesky factor of their Gram matrix, without squaring the condition. */
#ifndef SOLVER_INDEPENDENT_H
#define SOLVER_INDEPENDENT_H

#include "solver/front.h"

/* The vectors are given in pieces: each front holds one or a few coordinates of the vectors that
 * have a part there. */
typedef struct {
    int count, front_count;
    const front_t *fronts;
    /* Of each vector: it is a repeat if it lies within this distance of the chosen ones' span. */
    const double *least;
} vector_set_t;

/* Marks the vectors that are chosen. Of those that could stand for each other, it prefers the longer. */
rm_status_t choose_independent(run_t *run, const vector_set_t *set, bool *chosen);

#endif
