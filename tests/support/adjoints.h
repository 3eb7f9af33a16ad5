/* Adjoints and their gradients. Every handle made here goes when the test ends. */
#ifndef TESTS_ADJOINTS_H
#define TESTS_ADJOINTS_H

#include "shells.h"

/* Solves for an adjoint. */
rm_solution_t *adjoint_of(rm_problem_t *problem, const rm_solution_t *solution, rm_response_t response,
                          const double *arguments);
/* For an adjoint that is meant to fail. */
rm_status_t try_adjoint(rm_problem_t *problem, const rm_solution_t *solution, rm_response_t response,
                        const double *arguments);
/* Returns the derivative for the thickness of a patch of one material. */
double thickness_gradient(const rm_solution_t *adjoint, int patch);

#endif
