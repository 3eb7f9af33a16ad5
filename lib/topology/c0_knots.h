/* The parameters at which a patch's meshes must be C0. Each step moves the ends of its curves onto the C0 knots, so
 * that places which all but coincide leave no sliver between them. */
#ifndef TOPOLOGY_C0_KNOTS_H
#define TOPOLOGY_C0_KNOTS_H

#include "model/model.h"

/* A stretch shorter than this, relative to its side, is the width of a tag callback's own tolerance. */
#define SLIVER 1e-6

/* Adds each patch's own C0 knots, and those at the ends of interfaces and along any that follow an inner line. */
rm_status_t add_c0_knots_at_interfaces(pool_t *pool, model_t *model);
/* Adds C0 knots at the ends of the tagged edges of whole patches. */
rm_status_t add_c0_knots_at_edges(pool_t *pool, model_t *model);

#endif
