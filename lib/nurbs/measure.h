/* The area of a surface, and the length of its parameter lines. */
#ifndef NURBS_MEASURE_H
#define NURBS_MEASURE_H

#include "nurbs/surface.h"

/* Returns the area of a whole surface, to about 1e-10 of it. */
double surface_area(const surface_t *surface);
/* Returns, to a few digits, the length over an ascending range of the parameter line along direction d on which the
 * other parameter is `level`. */
double surface_line_length(const surface_t *surface, int d, double level, const double range[2]);

#endif
