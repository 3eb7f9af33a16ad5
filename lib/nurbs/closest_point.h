/* The closest point of one small part of a surface. */
#ifndef NURBS_CLOSEST_POINT_H
#define NURBS_CLOSEST_POINT_H

#include "nurbs/surface.h"

/* Moves a location to the closest point to x within a rectangle of its knot spans, and returns the distance. A
 * range of zero width holds that parameter. The minimum is a local one, near the location. */
double surface_nearest(const surface_t *surface, const double range[2][2], const double x[3], location_t *location);

#endif
