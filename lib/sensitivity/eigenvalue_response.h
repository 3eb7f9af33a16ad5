/* A mode's frequency or load factor as a response. See docs/theory.md, Gradients. */
#ifndef SENSITIVITY_EIGENVALUE_RESPONSE_H
#define SENSITIVITY_EIGENVALUE_RESPONSE_H

#include "analysis/problem.h"
#include "sensitivity/adjoint.h"

/* Completes an adjoint that has the mode's vector. It finds again the static solutions that the mode builds on, in
 * the problem's main discretisation, and the adjoint of each. */
rm_status_t solve_eigenvalue_adjoint(pool_t *pool, problem_t *problem, run_t *run, adjoint_t *adjoint);
/* Adds a warning if another mode has the same eigenvalue, or nearly. */
rm_status_t warn_of_repeated_eigenvalue(solution_t *mode);

#endif
