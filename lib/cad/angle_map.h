/* From a file's parameter to a spline's. They differ where the file's is an angle, as a rational circle does not
 * turn at an even speed. */
#ifndef CAD_ANGLE_MAP_H
#define CAD_ANGLE_MAP_H

#include "nurbs/basis.h"

/* A knot span over which the file's parameter is proportional to an angle. */
typedef struct {
    double range[2];
    double angle; /* through which the span turns */
} angular_span_t;

/* The spans ascend. At their ends and between them, the two parameters are equal. */
typedef LIST(angular_span_t) angle_map_t;

/* Adds the spans of a circle whose knots are its angles, moved along by `shift`. */
rm_status_t angle_map_add_circle(pool_t *pool, angle_map_t *map, const basis_t *basis, double shift);
/* Returns the spline's parameter for the file's parameter t. */
double angle_map_apply(const angle_map_t *map, double t);

#endif
