/* Quadrature along the edges of a space. */
#ifndef SPACE_EDGE_QUADRATURE_H
#define SPACE_EDGE_QUADRATURE_H

#include "space/shape_functions.h"

/* One rim, or on a level set any number. */
rm_status_t edge_quadratures(pool_t *pool, const space_t *space, const edge_t *edge, edge_quadratures_t *rims);
/* Fills the mesh's own from its tagged strokes. */
rm_status_t tracefem_edge_quadratures(pool_t *pool, const level_set_t *level_set, int patch, mesh_t *mesh);

#endif
