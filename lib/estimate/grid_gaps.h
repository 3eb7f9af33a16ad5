/* Slots and holes of level sets that are too narrow for their grids, which so hold them closed. */
#ifndef ESTIMATE_GRID_GAPS_H
#define ESTIMATE_GRID_GAPS_H

#include "analysis/problem.h"
#include "analysis/solution.h"
#include "estimate/indicator.h"

/* Adds the energy that opening them would set free to an indicator on the solution's space. */
rm_status_t add_grid_gaps(run_t *run, const problem_t *problem, const solution_t *solution, indicator_t *indicator);
/* Gives the first solution a warning if that is a noticeable share of any solution's energy. */
rm_status_t warn_of_grid_gaps(run_t *run, const problem_t *problem, int count, solution_t *solutions);

#endif
