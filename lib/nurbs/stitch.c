#include "nurbs/stitch.h"

#include "base/buckets.h"
#include "base/vec.h"

double plane_distance(const window_t *domain, const double a[2], const double b[2]) {
    const double apart[3] = {(a[0] - b[0]) / window_width(domain, 0), (a[1] - b[1]) / window_width(domain, 1), 0};
    return norm(apart);
}

static void to_fractions(const window_t *domain, const double param[2], double x[3]) {
    for (int d = 0; d < 2; d++)
        x[d] = (param[d] - domain->range[d][0]) / window_width(domain, d);
    x[2] = 0;
}

/* Of starts that are equally near, the first after the scrap's own is taken, as that goes on along its curve. */
static int nearest_start(const window_t *domain, const scraps_t *scraps, int own, const int_list_t *near,
                         const bool *taken, double reach) {
    double least = reach;
    int best = -1;
    int best_steps = 0;
    for (int n = 0; n < near->count; n++) {
        const int other = near->items[n];
        const int steps = (other - own - 1 + scraps->count) % scraps->count;
        const double gap = plane_distance(domain, scraps->items[own].end[1], scraps->items[other].end[0]);
        if (!taken[other] && (gap < least || (gap == least && steps < best_steps))) {
            least = gap;
            best = other;
            best_steps = steps;
        }
    }
    return best;
}

rm_status_t link_scraps(const window_t *domain, double reach, scraps_t *scraps) {
    /* The numbers of smaller cells would not fit an int. */
    static const double LEAST_CELL = 1e-8;
    SCRATCH(scratch);
    bool *taken;
    double(*starts)[3];
    buckets_t buckets;
    int_list_t near = {0};
    NEW(&scratch, taken, scraps->count);
    NEW(&scratch, starts, scraps->count);
    for (int i = 0; i < scraps->count; i++) {
        to_fractions(domain, scraps->items[i].end[0], starts[i]);
        if (scraps->items[i].next >= 0)
            taken[scraps->items[i].next] = true;
    }
    TRY(buckets_create(&scratch, scraps->count, (double *)starts, greater(reach, LEAST_CELL), &buckets));
    for (int i = 0; i < scraps->count; i++) {
        scrap_t *scrap = &scraps->items[i];
        if (scrap->next >= 0)
            continue;
        double end[3];
        to_fractions(domain, scrap->end[1], end);
        TRY(buckets_near(&scratch, &buckets, end, &near));
        scrap->next = nearest_start(domain, scraps, i, &near, taken, reach);
        if (scrap->next >= 0)
            taken[scrap->next] = true;
    }
    return RM_OK;
}

/* Moves the two ends onto the arcs' crossing, unless they meet at a tangent. */
static void meet(const window_t *domain, scrap_t *before, scrap_t *after) {
    double t[2] = {before->t[1], after->t[0]}, a[2], b[2], da[2], db[2];
    for (int step = 0; step < 3; step++) {
        arc_slope(before->arc, t[0], a, da);
        arc_slope(after->arc, t[1], b, db);
        const double det = da[0] * db[1] - da[1] * db[0];
        t[0] += ((b[0] - a[0]) * db[1] - (b[1] - a[1]) * db[0]) / det;
        t[1] += ((b[0] - a[0]) * da[1] - (b[1] - a[1]) * da[0]) / det;
    }
    if (plane_distance(domain, a, before->end[1]) < 1e-6 && t[0] > before->t[0] && t[1] < after->t[1]) {
        before->t[1] = lesser(t[0], 1);
        after->t[0] = greater(t[1], 0);
    }
}

static rm_status_t stitch_cycle(pool_t *pool, scraps_t *scraps, int first, loop_t *cycle) {
    int rank = 0;
    for (scrap_t *scrap = &scraps->items[first]; scrap->arc; scrap = &scraps->items[scrap->next]) {
        arc_t arc = arc_part(scrap->arc, scrap->t);
        if (cycle->arcs.count > 0) {
            arc_t *last = &cycle->arcs.items[cycle->arcs.count - 1];
            if (rank > scrap->rank)
                vec_copy(arc.control[0], last->control[last->degree]);
            vec_copy(arc_end(last), arc.control[0]);
        }
        if (scrap->next == first && cycle->arcs.count > 0)
            vec_copy(arc_start(cycle->arcs.items), arc.control[arc.degree]);
        PUSH(pool, cycle->arcs, arc);
        rank = scrap->rank;
        scrap->arc = NULL;
    }
    return RM_OK;
}

rm_status_t stitch_cycles(pool_t *pool, const window_t *domain, scraps_t *scraps, loops_t *cycles) {
    for (scrap_t *scrap = scraps->items; scrap < scraps->items + scraps->count; scrap++)
        if (plane_distance(domain, scrap->end[1], scraps->items[scrap->next].end[0]) > 0)
            meet(domain, scrap, &scraps->items[scrap->next]);
    for (int first = 0; first < scraps->count; first++) {
        loop_t cycle = {0};
        TRY(stitch_cycle(pool, scraps, first, &cycle));
        const double area = loop_area(&cycle) / (window_width(domain, 0) * window_width(domain, 1));
        cycle.hole = area < 0;
        if (fabs(area) > 1e-13)
            PUSH(pool, *cycles, cycle);
    }
    return RM_OK;
}
