#include "base/bvh.h"

#include <stdlib.h>

/* A subtree: its first node, and its stretch of the leaves. */
typedef struct {
    int node, first, count;
} branch_t;

static branch_t lower_half(branch_t branch) {
    return (branch_t){branch.node + 1, branch.first, branch.count / 2};
}

/* A subtree of n leaves has 2 n - 1 nodes. */
static branch_t upper_half(branch_t branch) {
    const int lower = branch.count / 2;
    return (branch_t){branch.node + 2 * lower, branch.first + lower, branch.count - lower};
}

typedef struct {
    double centre[3];
    int item;
} leaf_t;

/* Hoare's selection: no leaf of the lower half ends up farther along the axis than one of the upper. */
static void split_at_median(leaf_t *leaves, int count, int axis) {
    const int median = count / 2;
    int low = 0;
    int high = count - 1;
    while (low < high) {
        const double pivot = leaves[median].centre[axis];
        int i = low;
        int j = high;
        while (i <= j) {
            while (leaves[i].centre[axis] < pivot)
                i++;
            while (pivot < leaves[j].centre[axis])
                j--;
            if (i > j)
                break;
            const leaf_t held = leaves[i];
            leaves[i++] = leaves[j];
            leaves[j--] = held;
        }
        if (j < median)
            low = i;
        if (median < i)
            high = j;
    }
}

static int widest_axis(const leaf_t *leaves, int count) {
    box_t centres = box_empty();
    for (int i = 0; i < count; i++)
        box_include(&centres, leaves[i].centre);
    int axis = 0;
    for (int k = 1; k < 3; k++)
        if (centres.high[k] - centres.low[k] > centres.high[axis] - centres.low[axis])
            axis = k;
    return axis;
}

static void build(const box_t *boxes, leaf_t *leaves, branch_t branch, box_tree_t *tree) {
    leaf_t *own = leaves + branch.first;
    if (branch.count == 1) {
        tree->items[branch.first] = own->item;
        tree->nodes[branch.node] = boxes[own->item];
        return;
    }
    split_at_median(own, branch.count, widest_axis(own, branch.count));
    build(boxes, leaves, lower_half(branch), tree);
    build(boxes, leaves, upper_half(branch), tree);
    tree->nodes[branch.node] = tree->nodes[lower_half(branch).node];
    box_merge(&tree->nodes[branch.node], &tree->nodes[upper_half(branch).node]);
}

rm_status_t box_tree_create(pool_t *pool, int count, const box_t *boxes, box_tree_t *tree) {
    SCRATCH(scratch);
    leaf_t *leaves;
    *tree = (box_tree_t){0};
    NEW(&scratch, leaves, count);
    for (int i = 0; i < count; i++) {
        if (boxes[i].low[0] > boxes[i].high[0])
            continue;
        box_centre(&boxes[i], leaves[tree->count].centre);
        leaves[tree->count++].item = i;
    }
    if (tree->count == 0)
        return RM_OK;
    NEW(pool, tree->items, tree->count);
    NEW(pool, tree->nodes, 2L * tree->count - 1);
    build(boxes, leaves, (branch_t){0, 0, tree->count}, tree);
    return RM_OK;
}

box_t box_tree_bounds(const box_tree_t *tree) {
    return tree->count > 0 ? tree->nodes[0] : box_empty();
}

static bool branch_touches(const box_tree_t *tree, branch_t branch, const box_t *box) {
    return boxes_touch(&tree->nodes[branch.node], box, 0) &&
           (branch.count == 1 || branch_touches(tree, lower_half(branch), box) ||
            branch_touches(tree, upper_half(branch), box));
}

bool box_tree_touches(const box_tree_t *tree, const box_t *box) {
    return tree->count > 0 && branch_touches(tree, (branch_t){0, 0, tree->count}, box);
}

static rm_status_t list_branch(pool_t *pool, const box_tree_t *tree, branch_t branch, const box_t *box, double gap,
                               int_list_t *found) {
    if (!boxes_touch(&tree->nodes[branch.node], box, gap))
        return RM_OK;
    if (branch.count == 1) {
        PUSH(pool, *found, tree->items[branch.first]);
        return RM_OK;
    }
    TRY(list_branch(pool, tree, lower_half(branch), box, gap, found));
    return list_branch(pool, tree, upper_half(branch), box, gap, found);
}

static int compare_items(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

rm_status_t box_tree_list(pool_t *pool, const box_tree_t *tree, const box_t *box, double gap, int_list_t *found) {
    found->count = 0;
    if (tree->count > 0)
        TRY(list_branch(pool, tree, (branch_t){0, 0, tree->count}, box, gap, found));
    if (found->count > 1)
        qsort(found->items, (size_t)found->count, sizeof *found->items, compare_items);
    return RM_OK;
}

static double distance_to_centre(const box_t *box, const double x[3]) {
    double centre[3];
    box_centre(box, centre);
    return distance(centre, x);
}

static void visit_branch(const box_tree_t *tree, branch_t branch, const box_visit_t *visit) {
    if (branch.count == 1) {
        visit->visit(visit->context, tree->items[branch.first]);
        return;
    }
    const branch_t halves[2] = {lower_half(branch), upper_half(branch)};
    const box_t *const boxes[2] = {&tree->nodes[halves[0].node], &tree->nodes[halves[1].node]};
    const double away[2] = {box_distance(boxes[0], visit->x), box_distance(boxes[1], visit->x)};
    /* Of two boxes that hold the point, the one that holds it nearer to its middle is the likelier. */
    const int nearer = away[0] != away[1]
                           ? away[1] < away[0]
                           : distance_to_centre(boxes[1], visit->x) < distance_to_centre(boxes[0], visit->x);
    if (away[nearer] < *visit->reach)
        visit_branch(tree, halves[nearer], visit);
    if (away[!nearer] < *visit->reach)
        visit_branch(tree, halves[!nearer], visit);
}

void box_tree_visit(const box_tree_t *tree, const box_visit_t *visit) {
    if (tree->count > 0 && box_distance(tree->nodes, visit->x) < *visit->reach)
        visit_branch(tree, (branch_t){0, 0, tree->count}, visit);
}
