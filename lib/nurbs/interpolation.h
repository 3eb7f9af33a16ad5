/* Spline interpolation on a grid of points. */
#ifndef NURBS_INTERPOLATION_H
#define NURBS_INTERPOLATION_H

#include "host/callback.h"
#include "nurbs/surface.h"

/* One direction of an interpolation. A periodic basis has unclamped knots, and its functions from `count` on
 * repeat the first ones. */
typedef struct {
    basis_t basis;
    int count;
    double *locations; /* the parameters of the `count` points */
} fit_axis_t;

/* Makes the axis that interpolates at the Greville points of a clamped basis, which it points into. */
rm_status_t fit_axis_greville(pool_t *pool, const basis_t *basis, fit_axis_t *axis);
/* Makes a periodic axis that is as smooth as can be, on the spans of `basis`, which are more than its degree. */
rm_status_t fit_axis_periodic(pool_t *pool, const basis_t *basis, fit_axis_t *axis);
/* Makes the map's positions on the grid of two axes, r fastest. */
rm_status_t fit_sample_map(pool_t *pool, const fit_axis_t axes[2], const map_t *map, double (**points)[3]);
/* Makes the polynomial surface through a grid of points, r fastest. It points into the axes' bases. */
rm_status_t fit_surface(pool_t *pool, const fit_axis_t axes[2], const double *points, surface_t *surface);

#endif
