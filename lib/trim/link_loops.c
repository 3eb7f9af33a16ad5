/* From linked parts of curves to loops whose segments meet exactly. */
#include "trim/link_loops.h"

#include "base/assert.h"

/* Newton's method doubles the digits of a crossing that is known to six. */
enum { NEWTON_STEPS = 3 };

/* Relative to the domain: a loop with less area is a sliver of rounding between curves that coincide. */
static const double SLIVER_AREA = 1e-13;

rm_status_t boundary_parts_add(pool_t *pool, boundary_parts_t *boundary, const bezier_part_t *part, int rank) {
    double ends[2][3];
    for (int end = 0; end < 2; end++) {
        double param[2];
        bezier_eval(part->curve, part->t[end], param);
        rect_fractions(&boundary->domain, param, ends[end]);
    }
    PUSH(pool, boundary->parts, (ranked_part_t){*part, rank});
    PUSH(pool, boundary->links, chain_link(ends[0], ends[1]));
    return RM_OK;
}

rm_status_t boundary_parts_link(boundary_parts_t *boundary, double reach) {
    return link_segments(boundary->links.count, boundary->links.items, reach, NULL, NULL);
}

/* Moves the end of a part and the start of its successor onto the crossing of their curves, a(t0) = b(t1). Where
 * the curves meet at a tangent Newton's method strays, and the ends stay. */
static void move_to_crossing(boundary_parts_t *boundary, int index) {
    const chain_link_t *link = &boundary->links.items[index];
    bezier_part_t *before = &boundary->parts.items[index].part;
    bezier_part_t *after = &boundary->parts.items[link->next].part;
    double t[2] = {before->t[1], after->t[0]};
    double a[2];
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double b[2], da[2], db[2];
        bezier_slope(before->curve, t[0], a, da);
        bezier_slope(after->curve, t[1], b, db);
        const double gap[2] = {b[0] - a[0], b[1] - a[1]};
        const double determinant = da[0] * db[1] - da[1] * db[0];
        t[0] += (gap[0] * db[1] - gap[1] * db[0]) / determinant;
        t[1] += (gap[0] * da[1] - gap[1] * da[0]) / determinant;
    }
    double crossing[3];
    rect_fractions(&boundary->domain, a, crossing);
    if (distance(crossing, link->end[1]) < MEETING_DISTANCE && t[0] > before->t[0] && t[1] < after->t[1]) {
        before->t[1] = lesser(t[0], 1);
        after->t[0] = greater(t[1], 0);
    }
}

/* Makes the loop of the `count` parts that `chain` lists. */
static rm_status_t make_loop(pool_t *pool, const ranked_part_t *parts, const int *chain, int count,
                             trim_loop_t *loop) {
    for (int i = 0; i < count; i++)
        PUSH(pool, loop->segments, bezier_from_part(&parts[chain[i]].part));
    bezier_t *segments = loop->segments.items;
    for (int i = 1; i < count; i++) {
        double *end = segments[i - 1].points[segments[i - 1].degree];
        double *start = segments[i].points[0];
        if (parts[chain[i - 1]].rank > parts[chain[i]].rank)
            vec_copy(start, end);
        else
            vec_copy(end, start);
    }
    if (count > 1) {
        bezier_t *last = &segments[count - 1];
        vec_copy(bezier_start(&segments[0]), last->points[last->degree]);
    }
    return RM_OK;
}

rm_status_t boundary_parts_to_loops(pool_t *pool, boundary_parts_t *boundary, trim_loops_t *loops) {
    const chain_link_t *links = boundary->links.items;
    for (int i = 0; i < boundary->links.count; i++) {
        ASSERT(links[i].next != NO_SEGMENT);
        if (distance(links[i].end[1], links[links[i].next].end[0]) > 0)
            move_to_crossing(boundary, i);
    }
    SCRATCH(scratch);
    int_list_t chains = {0};
    TRY(list_chains(&scratch, boundary->links.count, links, &chains));
    int first = 0;
    for (int end = 0; end < chains.count; end++) {
        if (chains.items[end] != NO_SEGMENT)
            continue;
        trim_loop_t loop = {0};
        TRY(make_loop(pool, boundary->parts.items, chains.items + first, end - first, &loop));
        const double area = loop_area(&loop) / rect_area(&boundary->domain);
        loop.hole = area < 0;
        if (fabs(area) > SLIVER_AREA)
            PUSH(pool, *loops, loop);
        first = end + 1;
    }
    return RM_OK;
}
