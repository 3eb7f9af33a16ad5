/* Running an analysis: on the given meshes, or on meshes that are refined where the error is until a tolerance is
 * met. */
#ifndef ADAPT_RUN_ANALYSIS_H
#define ADAPT_RUN_ANALYSIS_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Runs an analysis, and fills `count` empty solutions with their estimates, warnings and times. The caller destroys
 * them whatever the outcome. */
rm_status_t run_analysis(problem_t *problem, solution_kind_t kind, int count, solution_t *solutions);

#endif
