/* One step of inverse iteration, K y = lambda M x, with y in another space than the mode x. So x is the exact
 * solution of a static problem, of which y is another approximation, and the two can be compared as in statics.
 * That takes no second search for eigenvalues, and it cannot mix up modes of nearly the same eigenvalue. */
#ifndef MODES_INVERSE_ITERATION_H
#define MODES_INVERSE_ITERATION_H

#include "modes/preload.h"

/* The other space, ready to take loads. It must not be moved. */
typedef struct {
    discretisation_t *discretisation;
    load_case_t load_case;
    sections_t sections;
    term_sum_t terms;   /* of M */
    analysis_t statics; /* has no modes, but the static solutions in this space; the caller clears it */
    modal_loads_t loads;
} inverse_iteration_t;

/* Factorises the stiffness of a discretisation, for modes of this kind. `iteration` starts as zeros. The system
 * that this leaves has any preload's stiffness in it, so the caller forgets it whatever the outcome. */
rm_status_t inverse_iteration_begin(pool_t *pool, const problem_t *problem, discretisation_t *discretisation,
                                    run_t *run, solution_kind_t kind, inverse_iteration_t *iteration);
/* Solves K y = M x for the fields x of `forcing`. The response borrows its space and sections from the iteration,
 * so only its pool is to be freed. */
rm_status_t inverse_iteration_step(run_t *run, const inverse_iteration_t *iteration, const solution_t *forcing,
                                   solution_t *response);

#endif
