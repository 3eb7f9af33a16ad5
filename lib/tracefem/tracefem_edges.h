/* Quadrature along the boundary of a TraceFEM mesh. */
#ifndef TRACEFEM_TRACEFEM_EDGES_H
#define TRACEFEM_TRACEFEM_EDGES_H

#include "mesh/mesh.h"

/* Adds a quadrature for each chain of the grid's boundary segments, which have their tags. RM_ERROR_GEOMETRY if one
 * of the patch's tags gets none. */
rm_status_t find_tracefem_edges(pool_t *pool, const mesh_t *mesh, edge_quadratures_t *edges);
/* Adds those of the mesh's quadratures that have the edge's tag. They share the mesh's arrays. */
rm_status_t tracefem_edge_quadratures(pool_t *pool, const mesh_t *mesh, const edge_t *edge,
                                      edge_quadratures_t *quadratures);
/* The entry of mesh_kind_t, which states its contract. */
bool tracefem_holds_gap_closed(const mesh_point_t *point, const double conormal[3]);

#endif
