/* The static solve. */
#ifndef ANALYSIS_STATICS_H
#define ANALYSIS_STATICS_H

#include "analysis/load_case.h"

/* Finds the static solution on one discretisation. The caller destroys it whatever the outcome. */
rm_status_t solve_static(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                         solution_t *solution);
/* Finds the static solution, and leaves its load case in the pool for an analysis that builds on it. */
rm_status_t solve_equilibrium(pool_t *pool, const problem_t *problem, discretisation_t *discretisation, run_t *run,
                              load_case_t *load_case, solution_t *solution);

#endif
