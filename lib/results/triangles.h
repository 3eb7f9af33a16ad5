/* A solution's surface as triangles, with a field at their corners. */
#ifndef RESULTS_TRIANGLES_H
#define RESULTS_TRIANGLES_H

#include "results/fields.h"

typedef struct {
    int corner[3]; /* anticlockwise about the normal */
} triangle_t;

typedef struct {
    tessellation_t tessellation; /* whose vertices the triangles join */
    LIST(triangle_t) triangles;
} triangulation_t;

/* Splits the cells of a space's picture into triangles, and leaves out those that a pole collapses. */
rm_status_t triangulation_create(pool_t *pool, const space_t *space, triangulation_t *triangulation);
/* Writes a field at each vertex of the solution's picture, from the vertex's own side of any jump. */
rm_status_t field_at_vertices(const solution_t *solution, rm_field_t field, const tessellation_t *tessellation,
                              double *values);

#endif
