/* The boundaries of a STEP face, from its loops of edges, of points, or of one vertex. */
#ifndef IO_STEP_LOOPS_H
#define IO_STEP_LOOPS_H

#include "io/step/edges.h"

typedef struct {
    /* In space, with the face on their left about its normal, and the largest first. They leave out the seams. */
    face_boundaries_t boundaries;
    LIST(step_edge_t) edges; /* seams too */
    bool has_seam, has_vertex_loop;
} step_loops_t;

/* Reads the bounds of a face. */
rm_status_t step_loops(const face_context_t *context, const step_instance_t *face, step_loops_t *loops);

#endif
