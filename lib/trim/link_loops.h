/* Joining the parts of curves that bound a region into closed loops. */
#ifndef TRIM_LINK_LOOPS_H
#define TRIM_LINK_LOOPS_H

#include "base/chains.h"
#include "trim/trim_loop.h"

/* In fractions of the domain: curves whose ends are this close are taken to meet. It is a hundred times the
 * distance at which clipping looks beside a curve, which allows for crossings as shallow as half a degree. */
static const double MEETING_DISTANCE = 1e-6;

typedef struct {
    bezier_part_t part;
    int rank; /* of two ends that all but meet, the one of higher rank moves */
} ranked_part_t;

/* Parts of curves, each with its link, whose ends are in fractions of the domain. */
typedef struct {
    rect_t domain;
    LIST(ranked_part_t) parts;
    LIST(chain_link_t) links;
} boundary_parts_t;

/* Appends a part, which is not linked yet. Its curve must outlive the list. */
rm_status_t boundary_parts_add(pool_t *pool, boundary_parts_t *boundary, const bezier_part_t *part, int rank);
/* Links each part that has no successor to the nearest free start within reach, in fractions of the domain. */
rm_status_t boundary_parts_link(boundary_parts_t *boundary, double reach);
/* Appends the loops that the parts make, but those without area. Every part must have a successor. A loop that runs
 * clockwise is a hole. */
rm_status_t boundary_parts_to_loops(pool_t *pool, boundary_parts_t *boundary, trim_loops_t *loops);

#endif
