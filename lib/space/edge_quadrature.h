/* Quadrature along the edges of a space. */
#ifndef SPACE_EDGE_QUADRATURE_H
#define SPACE_EDGE_QUADRATURE_H

#include "space/shape_functions.h"

/* Lists the quadratures of an edge: one, or on a level set one for each chain of its boundary that has the tag. */
static inline rm_status_t edge_quadratures(pool_t *pool, const space_t *space, const edge_t *edge,
                                           edge_quadratures_t *quadratures) {
    const mesh_t *mesh = &space->meshes[edge->line.patch];
    *quadratures = (edge_quadratures_t){0};
    return mesh->kind->edge_quadratures(pool, mesh, edge, quadratures);
}

#endif
