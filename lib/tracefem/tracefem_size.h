/* What can be said of a TraceFEM mesh before it is made. */
#ifndef TRACEFEM_TRACEFEM_SIZE_H
#define TRACEFEM_TRACEFEM_SIZE_H

#include "levelset/cut_cell_search.h"
#include "mesh/mesh.h"

/* Returns the degree of the mesh's functions. */
int tracefem_degree(const patch_mesh_options_t *options);
/* Returns the request for a patch's grid, all but its `patch`, `rule` and `run`. */
grid_request_t tracefem_request(const patch_t *patch, const patch_mesh_options_t *options);
/* The entry of mesh_kind_t, which states its contract. */
rm_status_t tracefem_size(const model_t *model, int index, const patch_mesh_options_t *options,
                          node_estimate_t *estimate);

#endif
