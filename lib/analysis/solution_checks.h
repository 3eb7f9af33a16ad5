/* The checks that follow a successful solve, and give its warnings. */
#ifndef ANALYSIS_SOLUTION_CHECKS_H
#define ANALYSIS_SOLUTION_CHECKS_H

#include "analysis/state.h"
#include "analysis/task.h"

/* Gives each of the states of one solve the same warnings: the geometry's, and then the solve's own. */
rm_status_t check_solutions(const task_t *task, run_t *run, int count, state_t *states);

#endif
