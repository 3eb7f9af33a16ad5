/* The terms that keep a TraceFEM mesh's matrix regular: docs/theory.md, Cut cells. The functions are entries of
 * mesh_kind_t, which states their contracts. */
#ifndef TRACEFEM_TRACEFEM_STABILISATION_H
#define TRACEFEM_TRACEFEM_STABILISATION_H

#include "mesh/mesh.h"

rm_status_t tracefem_ghost_penalties(pool_t *pool, const mesh_t *mesh, ghost_penalties_t *penalties);
location_t tracefem_normal_derivative_products(const mesh_t *mesh, int cell, double *products);

#endif
