/* The points, directions, axes and transformations of a STEP file. One in a plane has z = 0. */
#ifndef IO_STEP_PLACEMENTS_H
#define IO_STEP_PLACEMENTS_H

#include "cad/axis.h"
#include "io/part21/attributes.h"

/* Reads the Cartesian point that attribute k refers to. */
rm_status_t step_point(const attributes_t *owner, int k, double x[3]);
/* Reads the vector that attribute k refers to. */
rm_status_t step_vector(const attributes_t *owner, int k, double vector[3]);
/* Reads the axis that attribute k refers to. */
rm_status_t step_axis(const attributes_t *owner, int k, revolution_axis_t *axis);
/* Reads the placement or the transformation operator that attribute k refers to, as the map from its coordinates.
 * That of a placement is rigid, while an operator may scale and mirror. */
rm_status_t step_frame(const attributes_t *owner, int k, affine_t *frame);

#endif
