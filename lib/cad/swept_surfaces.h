/* Surfaces that are swept from curves, as exact NURBS. Each may point into the bases of its curves. */
#ifndef CAD_SWEPT_SURFACES_H
#define CAD_SWEPT_SURFACES_H

#include "cad/axis.h"
#include "cad/reader.h"

/* Makes a chain one spline, as chain_join does, to sweep a surface from. */
rm_status_t join_profile(pool_t *pool, reader_t *reader, const chain_t *chain, cad_curve_t *profile);
/* Turns the profile about an axis, by the angles of an arc of the unit circle. These run along parameter `around`.
 */
rm_status_t sweep_revolve(pool_t *pool, const nurbs_curve_t *profile, const revolution_axis_t *axis,
                          const nurbs_curve_t *circle, int around, surface_t *surface);
/* Joins the points of equal r on two curves over [0, 1] by straight lines along s. */
rm_status_t sweep_rule(pool_t *pool, const nurbs_curve_t *first, const nurbs_curve_t *second, surface_t *surface);
/* Moves the curve by s times `offset`, for s in the range. */
rm_status_t sweep_extrude(pool_t *pool, const nurbs_curve_t *curve, const double offset[3], const double range[2],
                          surface_t *surface);

#endif
