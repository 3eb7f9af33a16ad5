/* The warnings that only a time step has. */
#ifndef DYNAMICS_STEP_CHECKS_H
#define DYNAMICS_STEP_CHECKS_H

#include "dynamics/step_state.h"

/* Adds the warnings of a step's run, of a large deflection so far, and of a motion that its mesh was not chosen
 * for. `before` is as the step had it. */
rm_status_t check_step(const problem_t *problem, run_t *run, const solution_t *before, solution_t *step);

#endif
