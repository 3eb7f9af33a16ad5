/* Marching squares: polylines along the zeros of a field. */
#ifndef TRIM_MARCHING_SQUARES_H
#define TRIM_MARCHING_SQUARES_H

#include "trim/plane_field.h"

/* In fractions of the domain: the finest detail of a contour. Anything smaller is taken for the field's noise,
 * which is about this large in single precision. */
static const double CONTOUR_NOISE = 1e-7;

typedef LIST(vec2_t) polyline_t;
typedef LIST(polyline_t) polylines_t;

/* Appends polylines whose corners lie on the zeros of a field, with the negative side on their left. A closed one
 * repeats its first corner, and the others end on the sides of the domain. */
rm_status_t march_squares(pool_t *pool, const plane_field_t *field, polylines_t *polylines);

#endif
