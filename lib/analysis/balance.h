/* Whether the loads on a shell that is free to move balance. */
#ifndef ANALYSIS_BALANCE_H
#define ANALYSIS_BALANCE_H

#include "analysis/case.h"

/* RM_ERROR_SINGULAR, naming the motion, if the loads drive one that the supports leave free. A coarse mesh has a
 * coarse surface and quadrature, so loads that do not balance on the case's own mesh are judged on finer ones. */
rm_status_t check_loads_balance(const task_t *task, run_t *run, const case_t *c);

#endif
