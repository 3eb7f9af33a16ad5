#include "trim/link_loops.h"

#include "base/buckets.h"
#include "base/vec.h"

double plane_distance(const rect_t *domain, const double a[2], const double b[2]) {
    const double apart[3] = {(a[0] - b[0]) / rect_width(domain, 0), (a[1] - b[1]) / rect_width(domain, 1), 0};
    return norm(apart);
}

static void to_fractions(const rect_t *domain, const double param[2], double x[3]) {
    for (int d = 0; d < 2; d++)
        x[d] = (param[d] - domain->range[d][0]) / rect_width(domain, d);
    x[2] = 0;
}

/* Of starts that are equally near, the first after the scrap's own is taken, as that goes on along its curve. */
static int nearest_start(const rect_t *domain, const curve_parts_t *curve_parts, int own, const int_list_t *near,
                         const bool *taken, double reach) {
    double least = reach;
    int best = -1;
    int best_steps = 0;
    for (int n = 0; n < near->count; n++) {
        const int other = near->items[n];
        const int steps = (other - own - 1 + curve_parts->count) % curve_parts->count;
        const double gap = plane_distance(domain, curve_parts->items[own].end[1], curve_parts->items[other].end[0]);
        if (!taken[other] && (gap < least || (gap == least && steps < best_steps))) {
            least = gap;
            best = other;
            best_steps = steps;
        }
    }
    return best;
}

rm_status_t link_curve_parts(const rect_t *domain, double reach, curve_parts_t *curve_parts) {
    /* The numbers of smaller cells would not fit an int. */
    static const double LEAST_CELL = 1e-8;
    SCRATCH(scratch);
    bool *taken;
    double(*starts)[3];
    buckets_t buckets;
    int_list_t near = {0};
    NEW(&scratch, taken, curve_parts->count);
    NEW(&scratch, starts, curve_parts->count);
    for (int i = 0; i < curve_parts->count; i++) {
        to_fractions(domain, curve_parts->items[i].end[0], starts[i]);
        if (curve_parts->items[i].next >= 0)
            taken[curve_parts->items[i].next] = true;
    }
    TRY(buckets_create(&scratch, curve_parts->count, (double *)starts, greater(reach, LEAST_CELL), &buckets));
    for (int i = 0; i < curve_parts->count; i++) {
        curve_part_t *curve_part = &curve_parts->items[i];
        if (curve_part->next >= 0)
            continue;
        double end[3];
        to_fractions(domain, curve_part->end[1], end);
        TRY(buckets_near(&scratch, &buckets, end, &near));
        curve_part->next = nearest_start(domain, curve_parts, i, &near, taken, reach);
        if (curve_part->next >= 0)
            taken[curve_part->next] = true;
    }
    return RM_OK;
}

/* Moves the two ends onto the arcs' crossing, unless they meet at a tangent. */
static void meet(const rect_t *domain, curve_part_t *before, curve_part_t *after) {
    double t[2] = {before->t[1], after->t[0]}, a[2], b[2], da[2], db[2];
    for (int step = 0; step < 3; step++) {
        bezier_slope(before->arc, t[0], a, da);
        bezier_slope(after->arc, t[1], b, db);
        const double det = da[0] * db[1] - da[1] * db[0];
        t[0] += ((b[0] - a[0]) * db[1] - (b[1] - a[1]) * db[0]) / det;
        t[1] += ((b[0] - a[0]) * da[1] - (b[1] - a[1]) * da[0]) / det;
    }
    if (plane_distance(domain, a, before->end[1]) < 1e-6 && t[0] > before->t[0] && t[1] < after->t[1]) {
        before->t[1] = lesser(t[0], 1);
        after->t[0] = greater(t[1], 0);
    }
}

static rm_status_t stitch_cycle(pool_t *pool, curve_parts_t *curve_parts, int first, trim_loop_t *cycle) {
    int rank = 0;
    for (curve_part_t *curve_part = &curve_parts->items[first]; curve_part->arc;
         curve_part = &curve_parts->items[curve_part->next]) {
        bezier_t arc = bezier_part(curve_part->arc, curve_part->t);
        if (cycle->arcs.count > 0) {
            bezier_t *last = &cycle->arcs.items[cycle->arcs.count - 1];
            if (rank > curve_part->rank)
                vec_copy(arc.control[0], last->control[last->degree]);
            vec_copy(bezier_end(last), arc.control[0]);
        }
        if (curve_part->next == first && cycle->arcs.count > 0)
            vec_copy(bezier_start(cycle->arcs.items), arc.control[arc.degree]);
        PUSH(pool, cycle->arcs, arc);
        rank = curve_part->rank;
        curve_part->arc = NULL;
    }
    return RM_OK;
}

rm_status_t stitch_cycles(pool_t *pool, const rect_t *domain, curve_parts_t *curve_parts, trim_loops_t *cycles) {
    for (curve_part_t *curve_part = curve_parts->items; curve_part < curve_parts->items + curve_parts->count;
         curve_part++)
        if (plane_distance(domain, curve_part->end[1], curve_parts->items[curve_part->next].end[0]) > 0)
            meet(domain, curve_part, &curve_parts->items[curve_part->next]);
    for (int first = 0; first < curve_parts->count; first++) {
        trim_loop_t cycle = {0};
        TRY(stitch_cycle(pool, curve_parts, first, &cycle));
        const double area = loop_area(&cycle) / (rect_width(domain, 0) * rect_width(domain, 1));
        cycle.hole = area < 0;
        if (fabs(area) > 1e-13)
            PUSH(pool, *cycles, cycle);
    }
    return RM_OK;
}
