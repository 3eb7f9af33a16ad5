/* Whether the loads on a shell that is free to move balance. */
#ifndef ANALYSIS_BALANCE_H
#define ANALYSIS_BALANCE_H

#include "analysis/load_case.h"

/* RM_ERROR_SINGULAR, naming the motion, if the loads drive one that the supports leave free. A coarse mesh has a
 * coarse surface and quadrature, so loads that do not balance on the case's own mesh are judged on finer ones. */
rm_status_t check_loads_balance(const problem_t *problem, run_t *run, const load_case_t *c);

#endif
