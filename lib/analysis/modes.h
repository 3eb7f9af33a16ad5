/* Free vibration and linear buckling, each an analysis_fn. */
#ifndef ANALYSIS_MODES_H
#define ANALYSIS_MODES_H

#include "analysis/problem.h"
#include "analysis/solution.h"

rm_status_t solve_vibration(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                            solution_t *modes);
rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                           solution_t *modes);

#endif
