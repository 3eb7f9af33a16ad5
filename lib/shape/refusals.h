/* What has no gradient for the control points, and why. */
#ifndef SHAPE_REFUSALS_H
#define SHAPE_REFUSALS_H

#include "sensitivity/adjoint.h"

/* Gives RM_ERROR_UNSUPPORTED, with the reason, unless the derivatives of the adjoint's response can be found for
 * this range of the model's patches. */
rm_status_t check_shape_is_differentiable(const adjoint_t *adjoint, index_range_t patches);
/* Asks the callbacks of the sections and the loads that the response depends on again, and gives RM_ERROR_ARGUMENT
 * if one has changed since the solve. */
rm_status_t check_callbacks_are_unchanged(run_t *run, const adjoint_t *adjoint);

#endif
