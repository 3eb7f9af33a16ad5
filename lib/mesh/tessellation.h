/* A fine grid of flat cells for pictures, and what the kinds of mesh share to make one. */
#ifndef MESH_TESSELLATION_H
#define MESH_TESSELLATION_H

#include "model/model.h"

/* Across a whole model of parametric patches: enough for it to look smooth on a screen. */
enum { PICTURE_CELLS = 100 };
/* Across an element, so that a field's curvature within it shows. */
enum { LEAST_PICTURE_CELLS = 2 };

typedef struct {
    int patch;
    location_t location; /* on the mesh */
    const edge_t *edge;  /* that it lies on, or NULL */
} vertex_t;

typedef struct {
    int patch, corner[4]; /* anticlockwise about the normal */
} quadrilateral_t;

typedef struct {
    LIST(vertex_t) vertices;
    LIST(quadrilateral_t) quads;
} tessellation_t;

/* Returns the edge on which a location lies, or NULL. At a corner, a joint goes before a free edge. */
const edge_t *edge_under(const model_t *model, const patch_location_t *location);
/* Adds the cells between the last n x n vertices. Those run fastest along the first of two directions, from which
 * the second is `anticlockwise` about the normal, or is not. */
rm_status_t add_quads(pool_t *pool, int patch, int n, bool anticlockwise, tessellation_t *tessellation);

#endif
