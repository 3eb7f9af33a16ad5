/* The pencil K - shift G of an eigenproblem, in scaled unknowns. K may be a saddle point, but it is positive
 * semi-definite where the constraints hold; G has no part in those. */
#ifndef SOLVER_PENCIL_H
#define SOLVER_PENCIL_H

#include "solver/linear.h"

typedef struct {
    run_t *run;
    linear_t *linear;  /* holds K - shift G */
    sparse_t second;   /* the entries of G that are not zero */
    long *position;    /* of each of those among K's */
    double *stiffness; /* K's values at those positions */
    int saddles;       /* the negative pivots that the constraints alone cause */
    double shift;
} pencil_t;

/* Creates the pencil. `linear` is scaled and analysed, and `second` has the leading entries of its pattern, not yet
 * scaled. */
rm_status_t pencil_create(pool_t *pool, run_t *run, linear_t *linear, const sparse_t *second, int saddles,
                          pencil_t *pencil);
/* Returns whether the pencil's solver counts eigenvalues. The host's does not, and so keeps to its first shift. */
static inline bool pencil_can_count(const pencil_t *pencil) {
    return !pencil->run->host->solver;
}

/* Factorises the pencil at a shift, and counts the eigenvalues between 0 and the shift by Sylvester's law of
 * inertia. One that cannot count writes 0. */
rm_status_t pencil_shift(pencil_t *pencil, double shift, int *below);
/* Writes G times each of `count` vectors, which lie one after another. */
rm_status_t pencil_multiply(const pencil_t *pencil, int count, const double *vectors, double *products);
/* Solves with the last factors for `count` right-hand sides. The `first` call after a shift measures, on one
 * vector, how much refinement they need. */
rm_status_t pencil_solve(pencil_t *pencil, bool first, int count, const double *right, double *solutions);

#endif
