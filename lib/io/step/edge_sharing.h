/* The edges that the faces of a STEP part share, which the model is to join whatever their gaps. */
#ifndef IO_STEP_EDGE_SHARING_H
#define IO_STEP_EDGE_SHARING_H

#include "io/step/faces.h"

/* A patch that has passed along an edge. */
typedef struct {
    int patch;
    double gap;
    int earlier; /* the number of the visit before it to the same edge, from 1, or 0 */
} edge_visit_t;

typedef struct {
    const step_file_t *step;
    int *last_visit; /* by the index of an edge's instance: its number, from 1, or 0 */
    LIST(edge_visit_t) visits;
    int first_patch; /* of the instance of a part that is being read, as instances share nothing */
} edge_sharing_t;

/* Starts with no edge visited. */
rm_status_t edge_sharing_create(const step_file_t *step, edge_sharing_t *sharing);
/* Tells the reader of each edge that its last face, which `map` has placed, shares with one before it. */
rm_status_t share_edges(edge_sharing_t *sharing, const step_face_t *face, const affine_t *map);

#endif
