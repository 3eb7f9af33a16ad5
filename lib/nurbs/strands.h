/* Closed curves of a parameter plane, in parts along which both parameters are monotone. */
#ifndef NURBS_STRANDS_H
#define NURBS_STRANDS_H

#include "nurbs/loop.h"

#include <stdbool.h>

typedef struct {
    const arc_t *arc;
    double t[2], end[2][2]; /* r does not fall from end 0 to end 1 */
    int label;
} strand_t;

typedef LIST(strand_t) strands_t;

/* The strands that reach into each of some even columns of r. */
typedef struct {
    int count;
    double start, width;
    int *first, *strands; /* column i has those from strands[first[i]] up to strands[first[i + 1]] */
} strand_columns_t;

/* The loop's arcs must outlive the strands. */
rm_status_t strands_add(pool_t *pool, const loop_t *loop, int label, strands_t *strands);
/* Whether the point lies inside an odd number of the loops with this label, or with any if that is -1. */
bool strands_enclose(const strands_t *strands, int label, const double param[2]);
/* Sorts the strands into columns, so that a point is compared with few of them. */
rm_status_t strands_sort(pool_t *pool, const strands_t *strands, strand_columns_t *columns);
/* Returns the label whose loops enclose the point an odd number of times, or -1. What the loops of different labels
 * enclose in that way must not overlap. */
int strands_label_at(const strands_t *strands, const strand_columns_t *columns, const double param[2]);

#endif
