/* The B-spline curves and surfaces of a STEP file, in all their forms. */
#ifndef IO_STEP_SPLINES_H
#define IO_STEP_SPLINES_H

#include "cad/spline.h"
#include "io/part21/attributes.h"

/* Reads a B-spline curve, and clamps its knots. */
rm_status_t step_spline_curve(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                              nurbs_curve_t *curve);
/* Reads and validates a B-spline surface. Its u becomes the first parameter. */
rm_status_t step_spline_surface(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                                surface_t *surface);
/* Reads the data of a B-spline surface, which is not yet checked. */
rm_status_t step_spline_data(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                             nurbs_data_t *data);
/* Returns whether an instance is a B-spline surface that the file calls closed in some direction. */
bool step_spline_closes(const step_file_t *step, const step_instance_t *instance);

#endif
