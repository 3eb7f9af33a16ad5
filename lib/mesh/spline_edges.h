/* Quadrature along the edges of an isogeometric mesh. */
#ifndef MESH_SPLINE_EDGES_H
#define MESH_SPLINE_EDGES_H

#include "mesh/mesh.h"

/* Adds the one quadrature of an edge, which lies on a side or on a trim edge. */
rm_status_t spline_edge_quadratures(pool_t *pool, const mesh_t *mesh, const edge_t *edge,
                                    edge_quadratures_t *quadratures);

/* A point of an edge has one coordinate, the edge's parameter. */
extern const coordinates_t SPLINE_EDGE_COORDINATES;

#endif
