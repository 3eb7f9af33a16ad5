/* How far a solution is from equilibrium in strong form: docs/theory.md, Residuals. */
#ifndef RESULTS_RESIDUAL_H
#define RESULTS_RESIDUAL_H

#include "analysis/solution.h"

/* Enough points for the overhead of the loads' callbacks not to count. */
enum { RESIDUAL_BATCH = 2048 };

/* Writes RM_FIELD_FORCE_RESIDUAL or RM_FIELD_MOMENT_RESIDUAL at `count` locations on one patch's mesh. A mode has
 * neither. */
rm_status_t residual_field(const solution_t *solution, rm_field_t field, int patch, int count,
                           const location_t *locations, double *values);
/* Writes an L2 norm: RM_RESULT_MOMENT_RESIDUAL, or RM_RESULT_FORCE_RESIDUAL, which is relative to the load's if
 * there is one. */
rm_status_t residual_norm(const solution_t *solution, rm_result_t result, double *value);

#endif
