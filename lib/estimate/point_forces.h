/* The surroundings of point loads and point supports. The energy there has no limit, so no mesh makes its error
 * small, and the estimate leaves it out: docs/accuracy.md, Point loads and supports. */
#ifndef ESTIMATE_POINT_FORCES_H
#define ESTIMATE_POINT_FORCES_H

#include "analysis/problem.h"
#include "analysis/solution.h"
#include "base/bvh.h"

/* A force leaves the bending energy finite, and a moment does not. */
typedef enum { FAR_FROM_POINTS, NEAR_POINT_FORCE, NEAR_POINT_MOMENT } nearness_t;

typedef struct {
    box_tree_t forces, moments;
    double radius;
} point_forces_t;

/* Lists the points of a solution whose energy is unbounded. Any other solution has none. */
rm_status_t point_forces_create(pool_t *pool, const problem_t *problem, const solution_t *solution,
                                point_forces_t *points);
/* Returns what x is near to. Nothing within the shell's thickness there is far. */
nearness_t point_forces_near(const point_forces_t *points, const double x[3], double thickness);
/* Zeroes those strains whose energy has no limit at a point of this nearness. */
void drop_unbounded_strains(nearness_t nearness, double strain[STRAINS]);

#endif
