/* A bounding volume hierarchy: finds those of many boxes that lie near a box or a point. */
#ifndef BASE_BVH_H
#define BASE_BVH_H

#include "base/pool.h"
#include "base/vec.h"

/* Each node halves its items. The nodes lie in preorder, so the first is around all. */
typedef struct {
    int count;
    int *items; /* the numbers of the boxes, in the order of the leaves */
    box_t *nodes;
} box_tree_t;

/* Builds the tree of the boxes, which are numbered from 0. Empty boxes are left out. */
rm_status_t box_tree_create(pool_t *pool, int count, const box_t *boxes, box_tree_t *tree);
/* Returns the box around all, which is empty if there are none. */
box_t box_tree_bounds(const box_tree_t *tree);
/* Tells whether any of the boxes touches `box`. */
bool box_tree_touches(const box_tree_t *tree, const box_t *box);
/* Replaces the list's content with the numbers, ascending, of the boxes that come within `gap` of `box`. */
rm_status_t box_tree_list(pool_t *pool, const box_tree_t *tree, const box_t *box, double gap, int_list_t *found);

/* A visit to the boxes around a point. */
typedef struct {
    const double *x;
    const double *reach; /* `visit` may lessen it */
    void (*visit)(void *context, int item);
    void *context;
} box_visit_t;

/* Visits each box that is nearer to the point than the reach, the most promising first. */
void box_tree_visit(const box_tree_t *tree, const box_visit_t *visit);

#endif
