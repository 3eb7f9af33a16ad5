/* The greatest magnitude of a field, and its place: docs/theory.md, Extremes. */
#ifndef RESULTS_EXTREME_H
#define RESULTS_EXTREME_H

#include "analysis/solution.h"

/* Writes the greatest Euclidean norm of a field's components on a range of patches, and a position on the exact
 * surface that has it. Fails as solution_eval does if one of them lacks the field, and with RM_ERROR_ARGUMENT if
 * trimming has left nothing of them. */
rm_status_t solution_extreme(const solution_t *solution, rm_field_t field, index_range_t patches, double *value,
                             double x[3]);

#endif
