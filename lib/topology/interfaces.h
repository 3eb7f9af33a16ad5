/* Finding, from the geometry alone, where the boundary curves of patches lie on patches. */
#ifndef TOPOLOGY_INTERFACES_H
#define TOPOLOGY_INTERFACES_H

#include "model/model.h"

/* Relative to the model. Under the least, rounding would decide what is joined. Over the greatest, whole patches
 * would lie in a gap. */
static const double LEAST_JOINT_TOLERANCE = 1e-10;
static const double GREATEST_JOINT_TOLERANCE = 0.1;

/* Fills the model's poles and interfaces, patch by patch. */
rm_status_t find_interfaces(pool_t *pool, model_t *model);
/* Finds out whether the boundary curve that holds `line` would be joined to a patch at t, were the joint tolerance
 * this length. */
rm_status_t would_join(const model_t *model, const patch_curve_t *line, double t, int other, double tolerance,
                       bool *joins);

#endif
