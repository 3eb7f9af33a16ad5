/* Mortar constraints for the joints whose meshes do not match. */
#ifndef CONSTRAINT_MORTAR_COUPLING_H
#define CONSTRAINT_MORTAR_COUPLING_H

#include "constraint/constraints.h"
#include "solver/blocks.h"

rm_status_t add_mortar_couplings(constraints_t *constraints, section_fn section_at, const void *context);
/* Cliques of the nodes that the ties bring together, so that dissection sees the patches as joined. */
rm_status_t mortar_cliques(pool_t *pool, run_t *run, const space_t *space, cliques_t *cliques);

#endif
