/* From the error indicator to the next mesh: which knot spans to split, and into how many parts. */
#ifndef ADAPT_MARKING_H
#define ADAPT_MARKING_H

#include "estimate/indicator.h"

/* What the next mesh is to achieve. */
typedef struct {
    double error;       /* the indicator's sum */
    double most_growth; /* the factor on the nodes, which goes before the error */
} refinement_goal_t;

/* Writes the options of the indicator's space with more knots, or on a level set with more cells: the fewest that
 * are expected to reach the goal. Meshes that match along a joint go on matching. */
rm_status_t refine_mesh(pool_t *pool, const indicator_t *indicator, refinement_goal_t goal,
                        mesh_options_t *options);

#endif
