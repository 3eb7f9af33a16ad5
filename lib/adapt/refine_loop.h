/* Running an analysis: on the given meshes, or on ever finer ones until a tolerance is met. */
#ifndef ADAPT_REFINE_LOOP_H
#define ADAPT_REFINE_LOOP_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Fills `count` empty states on the stage's space, and the stage's system if it has none. The caller destroys the
 * states whatever the outcome. */
typedef rm_status_t (*analysis_fn)(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                                   int count, solution_t *solutions);

/* The same goes for these states. */
rm_status_t run_analysis(problem_t *problem, analysis_fn analysis, int count, solution_t *solutions);

#endif
