/* What whole and trimmed patches do alike. patch_kind_t has the contracts of the first four functions. */
#ifndef MODEL_PARAMETRIC_PATCH_H
#define MODEL_PARAMETRIC_PATCH_H

#include "model/patch.h"

/* Writes the position at a location. */
void parametric_position(const patch_t *patch, const location_t *location, double x[3]);
/* Returns the position and the normal at a location, with any two tangents. */
oriented_point_t parametric_oriented_point(const patch_t *patch, const patch_location_t *on_patch);
/* Returns the point that is closest to x, if it is within reach. */
foot_t parametric_closest_point(const indexed_patch_t *on, const double x[3], double reach);
/* Adds points that are spread over the patch. */
rm_status_t parametric_spread_points(pool_t *pool, const indexed_patch_t *on, positions_t *points);
/* Returns, as a foot, a point of the patch that a locator has found. */
foot_t parametric_foot(const patch_t *patch, const projection_t *hit);
/* Adds the integrals over a region of a surface, or over all of it if the region is NULL. */
rm_status_t parametric_integrals(const surface_t *surface, const trimmed_region_t *region, int points,
                                 integrals_t *sum);

#endif
