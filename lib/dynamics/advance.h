/* One time step on one discretisation: docs/theory.md, Time steps. */
#ifndef DYNAMICS_ADVANCE_H
#define DYNAMICS_ADVANCE_H

#include "dynamics/step_state.h"

/* Fills an empty solution one step on from `before`, which is an earlier step or a static solution on the same
 * mesh, or NULL. The caller destroys it whatever the outcome. */
rm_status_t advance_in_time(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                            const solution_t *before, double dt, solution_t *after);

#endif
