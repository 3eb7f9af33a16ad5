/* What the shape of a shell's edges tells of its solution. It may be singular at a corner: where an edge or a kink
 * turns, ends or changes its support. And its stress peaks where a free edge is concave, as at a hole or a notch.
 */
#ifndef ESTIMATE_EDGE_SHAPES_H
#define ESTIMATE_EDGE_SHAPES_H

#include "estimate/indicator.h"

typedef struct {
    bool continued; /* whether it is a joint at which another patch goes on tangentially */
    bool corner[2]; /* whether that end of its range is a corner */
    /* Of a free trim edge: its share of all concave turning, or of a whole turn if there is less. */
    double concave_share;
} edge_shape_t;

/* Makes the array of the shapes of a model's edges. The edge of a level set has no ends, and so no corners. */
rm_status_t find_edge_shapes(pool_t *pool, run_t *run, const model_t *model, edge_shape_t **shapes);
/* Multiplies the errors of the elements at the corners by a factor. */
rm_status_t weigh_corners(const edge_shape_t *shapes, double factor, indicator_t *indicator);

#endif
