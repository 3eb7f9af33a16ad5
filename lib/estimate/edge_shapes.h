/* What the shape of a shell's edges tells of its solution. It may be singular at a corner: where an edge or a kink
 * turns, ends or changes its support. And its stress peaks where a free edge is concave, as at a hole or a notch.
 */
#ifndef ESTIMATE_EDGE_SHAPES_H
#define ESTIMATE_EDGE_SHAPES_H

#include "estimate/indicator.h"

/* A solution is at most weakly singular at a convex corner. At a re-entrant one, or where a support or a joint ends
 * on a straight edge, it is much as at a crack. */
typedef enum { NO_CORNER, CONVEX_CORNER, REENTRANT_CORNER } corner_t;

typedef struct {
    bool continued;     /* whether it is a joint at which another patch goes on tangentially */
    corner_t corner[2]; /* at each end of its range */
    /* Of a free trim edge: the angle through which it turns concavely, and its share of all such turning, or of a
     * whole turn if there is less. */
    double concave_turning, concave_share;
} edge_shape_t;

/* Makes the array of the shapes of a model's edges. The edge of a level set has no ends, and so no corners. */
rm_status_t find_edge_shapes(pool_t *pool, run_t *run, const model_t *model, edge_shape_t **shapes);
/* Multiplies the errors of the elements at the corners, where two degrees differ by less than their error. */
rm_status_t weigh_corners(const edge_shape_t *shapes, indicator_t *indicator);

#endif
