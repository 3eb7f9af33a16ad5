/* The checks that follow a successful solve, and give its warnings. */
#ifndef DIAGNOSTICS_SOLUTION_CHECKS_H
#define DIAGNOSTICS_SOLUTION_CHECKS_H

#include "analysis/analysis.h"

/* Gives each of the solutions of one solve the same warnings: the geometry's, and then the solve's own. */
rm_status_t check_solutions(const problem_t *problem, run_t *run, analysis_t *analysis);

#endif
