/* Linear buckling: docs/theory.md, Vibration and buckling. */
#ifndef MODES_BUCKLING_H
#define MODES_BUCKLING_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Finds the `count` lowest buckling modes on one discretisation, and the static solution under the problem's loads.
 * A mode's measure is its load factor. The caller destroys all of them whatever the outcome. */
rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                           solution_t *loaded, solution_t *modes);
/* Returns the term of the geometric stiffness, which points at the static solution. */
term_t prestress_term(const solution_t *loaded);

#endif
