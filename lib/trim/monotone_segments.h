/* Closed curves of a parameter plane, in parts along which both parameters are monotone. */
#ifndef TRIM_MONOTONE_SEGMENTS_H
#define TRIM_MONOTONE_SEGMENTS_H

#include "nurbs/bezier.h"

#include <stdbool.h>

typedef struct {
    const bezier_t *arc;
    double t[2], end[2][2]; /* r does not fall from end 0 to end 1 */
    int label;
} monotone_segment_t;

typedef LIST(monotone_segment_t) monotone_segments_t;

/* The strands that reach into each of some even columns of r. */
typedef struct {
    int count;
    double start, width;
    int *first, *monotone_segments; /* column i has those from strands[first[i]] up to strands[first[i + 1]] */
} monotone_segment_columns_t;

/* The loop's arcs must outlive the strands. */
rm_status_t monotone_segments_add(pool_t *pool, const trim_loop_t *loop, int label,
                                  monotone_segments_t *monotone_segments);
/* Whether the point lies inside an odd number of the loops with this label, or with any if that is -1. */
bool monotone_segments_enclose(const monotone_segments_t *monotone_segments, int label, const double param[2]);
/* Sorts the strands into columns, so that a point is compared with few of them. */
rm_status_t monotone_segments_sort(pool_t *pool, const monotone_segments_t *monotone_segments,
                                   monotone_segment_columns_t *columns);
/* Returns the label whose loops enclose the point an odd number of times, or -1. What the loops of different labels
 * enclose in that way must not overlap. */
int monotone_segments_label_at(const monotone_segments_t *monotone_segments,
                               const monotone_segment_columns_t *columns, const double param[2]);

#endif
