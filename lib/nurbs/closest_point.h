/* The nearest point of one small part of a surface. */
#ifndef NURBS_CLOSEST_POINT_H
#define NURBS_CLOSEST_POINT_H

#include "nurbs/surface.h"

/* Newton's method from `site`, within a rectangle of its spans; a range of zero width holds that parameter.
 * Moves the site to the point, and returns the distance. */
double surface_nearest(const surface_t *surface, const double range[2][2], const double x[3], location_t *location);

#endif
