/* How far the greatest displacement moves from one mesh to the next. */
#ifndef ADAPT_DISPLACEMENT_CHANGE_H
#define ADAPT_DISPLACEMENT_CHANGE_H

#include "analysis/solution.h"

/* Writes the relative change in the size of the greatest displacement, between two solutions of one model. */
rm_status_t displacement_change(run_t *run, const solution_t *before, const solution_t *now, double *change);

#endif
