/* The subcells and the picture of a TraceFEM mesh. The functions are entries of mesh_kind_t, which states their
 * contracts. */
#ifndef TRACEFEM_TRACEFEM_SUBCELLS_H
#define TRACEFEM_TRACEFEM_SUBCELLS_H

#include "mesh/mesh.h"

rm_status_t tracefem_subcells(pool_t *pool, const mesh_t *mesh, mesh_subcells_t *list);
location_t tracefem_subcell_location(const mesh_t *mesh, const void *subcell, const double at[2]);
rm_status_t tracefem_tessellate(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation);

#endif
