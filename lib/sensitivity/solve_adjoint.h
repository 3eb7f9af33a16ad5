/* Finding the value and the adjoint of a response. */
#ifndef SENSITIVITY_SOLVE_ADJOINT_H
#define SENSITIVITY_SOLVE_ADJOINT_H

#include "analysis/problem.h"
#include "sensitivity/adjoint.h"

/* Makes the adjoint in the pool of `result`. That comes as a copy of a static solution or a mode, with a pool of
 * its own, and gets the times and the warnings. RM_ERROR_ARGUMENT if the solution is not that of the problem as it
 * stands, or lacks the response. */
rm_status_t solve_adjoint(problem_t *problem, const response_t *response, solution_t *result,
                          const adjoint_t **adjoint);

#endif
