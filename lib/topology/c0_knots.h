/* The parameters at which a patch's meshes must be C0. Each step moves the lines that it cuts at onto the cuts, so
 * that places which all but coincide leave no sliver between them. */
#ifndef TOPOLOGY_C0_KNOTS_H
#define TOPOLOGY_C0_KNOTS_H

#include "model/model.h"

/* A stretch shorter than this, relative to its side, is the width of a tag callback's own tolerance. */
#define SLIVER 1e-6

/* At each patch's own C0 knots, at the ends of contacts, and along those that follow a line inside a patch. */
rm_status_t add_c0_knots_at_interfaces(pool_t *pool, model_t *model);
rm_status_t add_c0_knots_at_edges(pool_t *pool, model_t *model);

#endif
