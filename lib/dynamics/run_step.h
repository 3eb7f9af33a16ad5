/* Running one time step, from the choice of its mesh to its warnings. */
#ifndef DYNAMICS_RUN_STEP_H
#define DYNAMICS_RUN_STEP_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Fills an empty solution one step on from `before`, which may be NULL. The caller destroys it whatever the
 * outcome. */
rm_status_t run_time_step(problem_t *problem, const solution_t *before, double dt, solution_t *after);

#endif
