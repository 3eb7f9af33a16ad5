/* The corners of a shell, where its solution may be singular: where an edge or a kink turns, ends or changes its
 * support. A higher degree gains little at a singularity, so two degrees differ by less than their error there. */
#ifndef ESTIMATE_CORNERS_H
#define ESTIMATE_CORNERS_H

#include "estimate/indicator.h"

typedef struct {
    bool continued; /* whether it is a joint at which another patch goes on tangentially */
    bool corner[2]; /* whether that end of its range is a corner */
} edge_shape_t;

/* Makes the array of the shapes of a model's edges. The edge of a level set has no ends, and so no corners. */
rm_status_t find_edge_shapes(pool_t *pool, run_t *run, const model_t *model, edge_shape_t **shapes);
/* Multiplies the errors of the elements at the corners by a factor. */
rm_status_t weigh_corners(const edge_shape_t *shapes, double factor, indicator_t *indicator);

#endif
