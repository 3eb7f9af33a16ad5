/* Linear buckling: docs/theory.md, Vibration and buckling. */
#ifndef ANALYSIS_BUCKLING_H
#define ANALYSIS_BUCKLING_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Finds the `count` lowest buckling modes under the problem's loads, on one discretisation. It is an analysis_fn.
 * A mode's measure is its load factor. */
rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                           solution_t *modes);

#endif
