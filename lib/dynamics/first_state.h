/* The state that a time step starts from: docs/theory.md, Time steps. */
#ifndef DYNAMICS_FIRST_STATE_H
#define DYNAMICS_FIRST_STATE_H

#include "dynamics/step_solver.h"
#include "dynamics/step_state.h"

/* Writes the state before a step of this size, from an earlier step, a static solution or NULL. Its vectors are
 * those of `before`, or lie in the pool. */
rm_status_t state_before_step(pool_t *pool, const step_solver_t *solver, const problem_t *problem,
                              const solution_t *before, double dt, kinematics_t *state);

#endif
