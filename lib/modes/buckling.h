/* Linear buckling: docs/theory.md, Vibration and buckling. */
#ifndef MODES_BUCKLING_H
#define MODES_BUCKLING_H

#include "analysis/analysis.h"

/* Finds the lowest buckling modes on one discretisation, and the static solutions that they build on. A mode's
 * measure is its load factor. The caller clears the analysis whatever the outcome. */
rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                           analysis_t *analysis);

#endif
