/* Splitting the boundary curves of patches into edges, each of which knows its interfaces. */
#ifndef TOPOLOGY_EDGES_H
#define TOPOLOGY_EDGES_H

#include "model/model.h"

/* Fills the model's edges, with no tags yet: one for each stretch of a boundary curve between two C0 knots. The
 * edges live in `scratch`, as tagging replaces them. */
rm_status_t split_boundary_curves(pool_t *pool, pool_t *scratch, model_t *model);

#endif
