/* Running an analysis: on the given meshes, or on ever finer ones until a tolerance is met. */
#ifndef ADAPT_REFINE_LOOP_H
#define ADAPT_REFINE_LOOP_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Fills `count` empty solutions on the discretisation's space, and the discretisation's system if it has none. The
 * caller destroys the solutions whatever the outcome. */
typedef rm_status_t (*analysis_fn)(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                                   int count, solution_t *solutions);

/* Runs an analysis, and fills `count` empty solutions with their estimates, warnings and times. The caller destroys
 * them whatever the outcome. */
rm_status_t run_analysis(problem_t *problem, analysis_fn analysis, int count, solution_t *solutions);

#endif
