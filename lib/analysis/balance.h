/* Whether the loads on a shell that is free to move balance. */
#ifndef ANALYSIS_BALANCE_H
#define ANALYSIS_BALANCE_H

#include "analysis/load_case.h"

/* Checks that the loads drive no rigid motion that the supports leave free, or gives RM_ERROR_SINGULAR and names
 * it. A coarse mesh has a coarse surface and quadrature, so loads that do not balance on the load case's own mesh
 * are judged on finer ones. */
rm_status_t check_loads_balance(const problem_t *problem, run_t *run, const load_case_t *load_case);

#endif
