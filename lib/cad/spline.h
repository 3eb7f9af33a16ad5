/* Work on whole splines, before they are patches. */
#ifndef CAD_SPLINE_H
#define CAD_SPLINE_H

#include "nurbs/affine.h"
#include "nurbs/validate.h"

/* Leaves the origin at zero. */
void spline_transform(surface_t *spline, const affine_t *map);
/* The Cartesian form, moved by `map`. It points into the spline's knots. */
rm_status_t spline_data(pool_t *pool, const surface_t *spline, const affine_t *map, nurbs_data_t *data);
/* A surface that is closed along d, going round twice. */
rm_status_t spline_repeat(pool_t *pool, const surface_t *spline, int d, surface_t *twice);
/* Clamps a range to the basis, and moves an end onto a knot that it misses only by a file's rounding. */
void snap_range(const basis_t *basis, double range[2]);
/* The part of the basis that a file's range asks for. An empty range asks for all. */
rm_status_t narrow_range(const basis_t *basis, double from, double to, double range[2]);

#endif
