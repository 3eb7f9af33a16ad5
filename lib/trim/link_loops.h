/* Joining parts of arcs into closed cycles. */
#ifndef TRIM_LINK_LOOPS_H
#define TRIM_LINK_LOOPS_H

#include "nurbs/bezier.h"

typedef struct {
    const bezier_t *arc;
    double t[2], end[2][2];
    int rank; /* of two ends that all but meet, the one of higher rank moves */
    int next; /* the scrap that follows, or -1 */
} curve_part_t;

typedef LIST(curve_part_t) curve_parts_t;

/* In fractions of the domain. */
double plane_distance(const rect_t *domain, const double a[2], const double b[2]);
/* Gives each scrap that has no successor the nearest free start within reach. */
rm_status_t link_curve_parts(const rect_t *domain, double reach, curve_parts_t *curve_parts);
/* Every scrap has a successor. */
rm_status_t stitch_cycles(pool_t *pool, const rect_t *domain, curve_parts_t *curve_parts, trim_loops_t *cycles);

#endif
