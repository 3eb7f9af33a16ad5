/* Where boundary layers may form, so that meshes can be graded towards them. */
#ifndef TOPOLOGY_BOUNDARY_LAYERS_H
#define TOPOLOGY_BOUNDARY_LAYERS_H

#include "model/model.h"

/* Gives each C0 knot its kind of boundary layer, and each direction of a patch its family. The edges are known. */
rm_status_t find_boundary_layers(pool_t *pool, model_t *model);

#endif
