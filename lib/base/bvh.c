/* A balanced tree of boxes, split at the median along the widest axis. */
#include "base/bvh.h"

#include <stdlib.h>

/* Its first node, and its stretch of the leaves. */
typedef struct {
    int node, first, count;
} subtree_t;

static subtree_t whole_tree(const box_tree_t *tree) {
    return (subtree_t){0, 0, tree->count};
}

static subtree_t lower_half(subtree_t subtree) {
    return (subtree_t){subtree.node + 1, subtree.first, subtree.count / 2};
}

/* A subtree of n leaves has 2 n - 1 nodes. */
static subtree_t upper_half(subtree_t subtree) {
    const int lower = subtree.count / 2;
    return (subtree_t){subtree.node + 2 * lower, subtree.first + lower, subtree.count - lower};
}

typedef struct {
    double centre[3];
    int item;
} box_leaf_t;

/* Hoare's selection: no leaf of the lower half ends up farther along the axis than one of the upper. */
static void split_at_median(box_leaf_t *leaves, int count, int axis) {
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
            const box_leaf_t held = leaves[i];
            leaves[i++] = leaves[j];
            leaves[j--] = held;
        }
        if (j < median)
            low = i;
        if (median < i)
            high = j;
    }
}

static int widest_axis(const box_leaf_t *leaves, int count) {
    box_t centres = box_empty();
    for (int i = 0; i < count; i++)
        box_include(&centres, leaves[i].centre);
    int axis = 0;
    for (int k = 1; k < 3; k++)
        if (centres.high[k] - centres.low[k] > centres.high[axis] - centres.low[axis])
            axis = k;
    return axis;
}

static void build(const box_t *boxes, box_leaf_t *leaves, subtree_t subtree, box_tree_t *tree) {
    box_leaf_t *own = leaves + subtree.first;
    if (subtree.count == 1) {
        tree->items[subtree.first] = own->item;
        tree->nodes[subtree.node] = boxes[own->item];
        return;
    }
    split_at_median(own, subtree.count, widest_axis(own, subtree.count));
    build(boxes, leaves, lower_half(subtree), tree);
    build(boxes, leaves, upper_half(subtree), tree);
    tree->nodes[subtree.node] = tree->nodes[lower_half(subtree).node];
    box_merge(&tree->nodes[subtree.node], &tree->nodes[upper_half(subtree).node]);
}

rm_status_t box_tree_create(pool_t *pool, int count, const box_t *boxes, box_tree_t *tree) {
    SCRATCH(scratch);
    box_leaf_t *leaves;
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
    build(boxes, leaves, whole_tree(tree), tree);
    return RM_OK;
}

box_t box_tree_bounds(const box_tree_t *tree) {
    return tree->count > 0 ? tree->nodes[0] : box_empty();
}

static bool subtree_touches(const box_tree_t *tree, subtree_t subtree, const box_t *box) {
    if (!boxes_touch(&tree->nodes[subtree.node], box, 0))
        return false;
    if (subtree.count == 1)
        return true;
    return subtree_touches(tree, lower_half(subtree), box) || subtree_touches(tree, upper_half(subtree), box);
}

bool box_tree_touches(const box_tree_t *tree, const box_t *box) {
    return tree->count > 0 && subtree_touches(tree, whole_tree(tree), box);
}

static rm_status_t list_subtree(pool_t *pool, const box_tree_t *tree, subtree_t subtree, const box_t *box,
                                double gap, int_list_t *found) {
    if (!boxes_touch(&tree->nodes[subtree.node], box, gap))
        return RM_OK;
    if (subtree.count == 1) {
        PUSH(pool, *found, tree->items[subtree.first]);
        return RM_OK;
    }
    TRY(list_subtree(pool, tree, lower_half(subtree), box, gap, found));
    return list_subtree(pool, tree, upper_half(subtree), box, gap, found);
}

static int compare_items(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

rm_status_t box_tree_list(pool_t *pool, const box_tree_t *tree, const box_t *box, double gap, int_list_t *found) {
    found->count = 0;
    if (tree->count > 0)
        TRY(list_subtree(pool, tree, whole_tree(tree), box, gap, found));
    if (found->count > 1)
        qsort(found->items, (size_t)found->count, sizeof *found->items, compare_items);
    return RM_OK;
}

static double distance_to_centre(const box_t *box, const double x[3]) {
    double centre[3];
    box_centre(box, centre);
    return distance(centre, x);
}

static void visit_subtree(const box_tree_t *tree, subtree_t subtree, const box_visit_t *visit) {
    if (subtree.count == 1) {
        visit->visit(visit->context, tree->items[subtree.first]);
        return;
    }
    const subtree_t halves[2] = {lower_half(subtree), upper_half(subtree)};
    const box_t *const boxes[2] = {&tree->nodes[halves[0].node], &tree->nodes[halves[1].node]};
    const double away[2] = {box_distance(boxes[0], visit->x), box_distance(boxes[1], visit->x)};
    /* Of two boxes that hold the point, the one that holds it nearer to its middle is the likelier. */
    bool upper_first = away[1] < away[0];
    if (away[0] == away[1])
        upper_first = distance_to_centre(boxes[1], visit->x) < distance_to_centre(boxes[0], visit->x);
    const int nearer = upper_first ? 1 : 0;
    const int farther = 1 - nearer;
    if (away[nearer] < *visit->reach)
        visit_subtree(tree, halves[nearer], visit);
    if (away[farther] < *visit->reach)
        visit_subtree(tree, halves[farther], visit);
}

void box_tree_visit(const box_tree_t *tree, const box_visit_t *visit) {
    if (tree->count > 0 && box_distance(tree->nodes, visit->x) < *visit->reach)
        visit_subtree(tree, whole_tree(tree), visit);
}
