/* Knots that crowd around the holes and notches of a trimmed patch. */
#ifndef ADAPT_FEATURE_KNOTS_H
#define ADAPT_FEATURE_KNOTS_H

#include "mesh/mesh_options.h"
#include "trim/trimmed_region.h"

/* Gives knots that put about `across` elements over each hole or notch, unless the even elements already do.
 * `hidden` is roughly the share of the energy that is lost at those which the mesh still reaches across. */
rm_status_t add_trim_feature_knots(pool_t *pool, const trimmed_region_t *region, double across,
                                   patch_mesh_options_t *mesh, double *hidden);

#endif
