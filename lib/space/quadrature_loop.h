/* Visiting all quadrature points in batches, on the caller's thread: the way to ask a callback about the surface.
 */
#ifndef SPACE_QUADRATURE_LOOP_H
#define SPACE_QUADRATURE_LOOP_H

#include "space/shape_functions.h"

/* The points of some elements of one patch. */
typedef struct {
    int patch, count;
    long first_point; /* they are consecutive Gauss points from this one, unless it is -1 */
    const mesh_point_t *mesh_points;
    const oriented_point_t *oriented_points;
} batch_t;

/* Returns the number of a batch's point among the space's Gauss points, or -1 if it is none of them. */
static inline long batch_index(const batch_t *batch, int point) {
    return batch->first_point < 0 ? -1 : batch->first_point + point;
}

/* Takes a batch, which lasts only for the call. */
typedef rm_status_t (*batch_fn)(void *context, const batch_t *batch);

/* Visits the points that integrate over a patch: the Gauss points of whole elements, and then the cut cells'. */
rm_status_t for_quadrature_points(const space_t *space, int patch, batch_fn visit, void *context);
/* Visits the points that integrate over a patch as part of a solve, which can be cancelled between the batches. */
rm_status_t for_quadrature_points_in_run(run_t *run, const space_t *space, int patch, batch_fn visit,
                                         void *context);
/* Visits the Gauss points of every element that is kept, cut or not. */
rm_status_t for_gauss_points(run_t *run, const space_t *space, int patch, batch_fn visit, void *context);
/* Writes the shape functions at one of a batch's points. */
void batch_shapes(const space_t *space, const batch_t *batch, int point, shapes_t *shapes);

#endif
