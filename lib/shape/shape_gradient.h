/* A response's derivatives with respect to the control points. */
#ifndef SHAPE_SHAPE_GRADIENT_H
#define SHAPE_SHAPE_GRADIENT_H

#include "sensitivity/adjoint.h"

/* Writes the derivatives for a range of the model's patches, one after the other. They are left as they were on
 * failure. RM_ERROR_ARGUMENT, with the right count, for another. */
rm_status_t shape_gradient(const adjoint_t *adjoint, index_range_t patches, int count, double *values);

#endif
