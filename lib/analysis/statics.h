/* The static solve. */
#ifndef ANALYSIS_STATICS_H
#define ANALYSIS_STATICS_H

#include "analysis/load_case.h"

/* An analysis_fn, for one state. */
rm_status_t solve_static(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                         solution_t *solution);
/* The same, which leaves its case in the pool. */
rm_status_t solve_equilibrium(pool_t *pool, const problem_t *problem, discretisation_t *discretisation, run_t *run,
                              load_case_t *c, solution_t *solution);

#endif
