/* A fine mesh of flat cells over a space, for pictures. */
#ifndef IO_TESSELLATE_H
#define IO_TESSELLATE_H

#include "space/space.h"

typedef struct {
    int patch;
    location_t location; /* on the mesh */
    const edge_t *edge;  /* that it lies on, or NULL */
} vertex_t;

typedef struct {
    int patch, corner[4]; /* anticlockwise about the normal */
} quad_t;

typedef struct {
    LIST(vertex_t) vertices;
    LIST(quad_t) quads;
} tessellation_t;

/* Vertices stand twice along a C0 line, so that a kink and a jump in the resultants stay sharp. */
rm_status_t tessellation_create(pool_t *pool, const space_t *space, tessellation_t *tessellation);

#endif
