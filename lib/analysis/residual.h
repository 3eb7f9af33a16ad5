/* How far a solution is from equilibrium in strong form: the paper's section 5.3. */
#ifndef ANALYSIS_RESIDUAL_H
#define ANALYSIS_RESIDUAL_H

#include "analysis/solution.h"

/* RM_FIELD_FORCE_RESIDUAL or RM_FIELD_MOMENT_RESIDUAL. */
rm_status_t residual_field(const solution_t *solution, rm_field_t field, int count, const patch_location_t *places,
                           double *values);
/* RM_RESULT_FORCE_RESIDUAL or RM_RESULT_MOMENT_RESIDUAL. */
rm_status_t residual_norm(const solution_t *solution, rm_result_t result, double *value);

#endif
