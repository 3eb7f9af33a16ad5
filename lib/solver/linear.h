/* Solving a sparse symmetric system, by MUMPS, as a band or by the host, and making sure of the result. */
#ifndef SOLVER_LINEAR_H
#define SOLVER_LINEAR_H

#include "host/run.h"
#include "solver/band.h"
#include "solver/mumps.h"

typedef struct {
    sparse_t matrix; /* scaled, once it is prepared */
    double *scale;   /* of each unknown; see sparse_scale */
    elimination_t elimination;
    pool_t *pool;
    mumps_t *mumps;
    band_t band;
    bool banded;
    bool host_has_seen;
    bool shifted;      /* whether it will be factorised with shifts, which can make it indefinite */
    bool spoilt;       /* whether the last solve failed for rounding */
    double error;      /* relative, that rounding left in the last solution */
    double first_step; /* of its refinement, relative: the error of the bare factors */
    int refinements;   /* the steps that changed it by more than 1e-7 */
} linear_t;

/* Scales and analyses the matrix. The pool holds all of `linear`, which is closed before the pool goes. */
rm_status_t linear_prepare(pool_t *pool, run_t *run, linear_t *linear);
rm_status_t linear_factorise(run_t *run, linear_t *linear);
/* Overwrites the right-hand side. RM_ERROR_SOLVER if refinement shows that rounding has spoilt the solution. */
rm_status_t linear_solve(run_t *run, linear_t *linear, double *vector);
double linear_flops(const linear_t *linear);
void linear_close(linear_t *linear);

#endif
