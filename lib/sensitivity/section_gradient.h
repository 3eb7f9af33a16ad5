/* A response's derivatives with respect to thicknesses and ply angles. */
#ifndef SENSITIVITY_SECTION_GRADIENT_H
#define SENSITIVITY_SECTION_GRADIENT_H

#include "sensitivity/adjoint.h"

/* Writes the derivatives for one of the user's patches, or for each in turn that has the design. They are left as
 * they were on failure. RM_ERROR_ARGUMENT, with the right count, for another. */
rm_status_t section_gradient(const adjoint_t *adjoint, rm_design_t design, int patch, int count, double *values);

#endif
