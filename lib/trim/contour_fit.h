/* The curves on which a function of two parameters is zero, from its values alone. */
#ifndef TRIM_CONTOUR_FIT_H
#define TRIM_CONTOUR_FIT_H

#include "nurbs/bezier.h"
#include "trim/plane_field.h"

/* Appends Bezier segments that follow the zeros of a field to about 1e-12 of its domain, with the negative side on
 * their left. They make closed curves, or curves that end on the sides of the domain. */
rm_status_t fit_contours(pool_t *pool, const plane_field_t *field, beziers_t *segments);

#endif
