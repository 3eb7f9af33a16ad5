/* The same spline in a finer basis: knot insertion and degree elevation. */
#ifndef NURBS_REFINE_H
#define NURBS_REFINE_H

#include "nurbs/surface.h"

/* Makes the same surface in finer bases, which the result points into. They are clamped, and hold the surface's own
 * over their domain, which may be a part of its domain. */
rm_status_t surface_refine(pool_t *pool, const surface_t *surface, const basis_t finer[2], surface_t *refined);
/* Makes the part of a surface over domain = r0, r1, s0, s1, with clamped knots. */
rm_status_t surface_restrict(pool_t *pool, const surface_t *surface, const double domain[4], surface_t *part);
/* Writes the homogeneous control points of a curve in a finer basis, which is as for surface_refine. */
rm_status_t refine_polygon(const basis_t *basis, const double *points, const basis_t *finer, double *refined);

#endif
