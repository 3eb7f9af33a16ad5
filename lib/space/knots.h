/* The knots of a patch's mesh. */
#ifndef SPACE_KNOTS_H
#define SPACE_KNOTS_H

#include "model/model.h"

/* The basis along d: the patch's own knots, C0 where an edge ends, the given knots, even spans between all those,
 * and graded ones beside each layer. */
rm_status_t mesh_basis(pool_t *pool, const model_t *model, int patch, int d, const patch_mesh_options_t *request,
                       basis_t *basis);
/* The basis of the locking-free forces: `lower` degrees below the mesh's, and broken at kinks and joints. */
rm_status_t force_basis(pool_t *pool, const patch_topology_t *of, int d, const basis_t *mesh, int lower,
                        basis_t *basis);
/* Sets each patch's spans so that they are about `length` long at most, and neighbours match where they can. */
rm_status_t spans_for_length(const model_t *model, double length, patch_mesh_options_t *requests);
/* How many pairs of the basis's functions overlap, each function with itself too, and in either order. */
double overlapping_pairs(const basis_t *basis);

#endif
