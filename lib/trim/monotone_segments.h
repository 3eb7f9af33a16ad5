/* Closed curves of a parameter plane, in parts along which both parameters are monotone. A ray from a point crosses
 * each part once at most, which tells whether the curves enclose the point. */
#ifndef TRIM_MONOTONE_SEGMENTS_H
#define TRIM_MONOTONE_SEGMENTS_H

#include "trim/trim_loop.h"

#include <stdbool.h>

enum { NO_LABEL = -1 };

typedef struct {
    bezier_part_t part;
    double end[2][2]; /* r does not fall from end 0 to end 1 */
    int label;        /* of its loop, from 0 */
} monotone_segment_t;

typedef LIST(monotone_segment_t) monotone_segments_t;

/* The segments that reach into each of some even columns of r. */
typedef struct {
    int count;
    double start, width;
    int *first, *segments; /* column i has those from segments[first[i]] up to segments[first[i + 1]] */
} segment_columns_t;

/* Appends the monotone segments of a loop, which must outlive them. */
rm_status_t monotone_segments_add(pool_t *pool, const trim_loop_t *loop, int label, monotone_segments_t *segments);
/* Returns whether a point lies inside an odd number of the loops that have this label. */
bool monotone_segments_enclose(const monotone_segments_t *segments, int label, const double param[2]);
/* Sorts the segments into columns, so that a point is compared with few of them. */
rm_status_t monotone_segments_sort(pool_t *pool, const monotone_segments_t *segments, segment_columns_t *columns);
/* Returns the label whose loops enclose a point an odd number of times, or NO_LABEL. What the loops of different
 * labels enclose in that way must not overlap. */
int monotone_segments_label_at(const monotone_segments_t *segments, const segment_columns_t *columns,
                               const double param[2]);

#endif
