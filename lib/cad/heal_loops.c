#include "cad/heal_loops.h"

#include "base/sort.h"
#include "cad/curve.h"

#include <string.h>

enum { SAMPLES = 16 };

/* Parts of a window's width: what files round away, and what is straight. */
static const double ROUNDING = 1e-6, STRAIGHT = 1e-8;

void arc_shift(bezier_t *arc, int d, double shift) {
    for (int i = 0; i <= arc->degree; i++)
        arc->points[i][d] += shift * arc->points[i][WEIGHT];
}

static double control_value(const bezier_t *arc, int i, int d) {
    return arc->points[i][d] / arc->points[i][WEIGHT];
}

static double value_at(const bezier_t *arc, double t, int d) {
    double param[2];
    bezier_eval(arc, t, param);
    return param[d];
}

rm_status_t loop_push(pool_t *pool, trim_loop_t *loop, const bezier_t *arc) {
    CHECK(loop->arcs.count < MAX_CURVE_POINTS, RM_ERROR_FILE, "a boundary passes the limit of %d arcs",
          MAX_CURVE_POINTS);
    PUSH(pool, loop->arcs, *arc);
    return RM_OK;
}

void loop_shift(trim_loop_t *loop, int d, double shift) {
    for (int k = 0; k < loop->arcs.count; k++)
        arc_shift(&loop->arcs.items[k], d, shift);
}

void loop_rotate(trim_loop_t *loop, int first) {
    reverse_items(loop->arcs.items, first, sizeof(bezier_t));
    reverse_items(loop->arcs.items + first, loop->arcs.count - first, sizeof(bezier_t));
    reverse_items(loop->arcs.items, loop->arcs.count, sizeof(bezier_t));
}

/* The first place where the arc crosses the level, or 0. */
static double find_crossing(const bezier_t *arc, int d, double level, double margin) {
    double low = 0, side = 0;
    for (int i = 0; i <= SAMPLES; i++) {
        double high = (double)i / SAMPLES;
        const double offset = value_at(arc, high, d) - level;
        if (fabs(offset) <= margin)
            continue;
        if (offset * side < 0) {
            for (int step = 0; step < 50; step++)
                *((value_at(arc, (low + high) / 2, d) - level) * side > 0 ? &low : &high) = (low + high) / 2;
            return high;
        }
        low = high;
        side = offset > 0 ? 1 : -1;
    }
    return 0;
}

/* The least and the greatest offset of a control point from the level. */
static void control_offsets(const bezier_t *arc, int d, double level, double offsets[2]) {
    offsets[0] = offsets[1] = bezier_start(arc)[d] - level;
    for (int i = 1; i <= arc->degree; i++) {
        offsets[0] = lesser(offsets[0], control_value(arc, i, d) - level);
        offsets[1] = greater(offsets[1], control_value(arc, i, d) - level);
    }
}

static bool hugs(const bezier_t *arc, int d, double level, double margin) {
    double offsets[2];
    control_offsets(arc, d, level, offsets);
    return offsets[0] >= -margin && offsets[1] <= margin;
}

static bool straddles(const bezier_t *arc, int d, double level, double margin) {
    double offsets[2];
    control_offsets(arc, d, level, offsets);
    return offsets[0] < -margin && offsets[1] > margin;
}

rm_status_t loop_cut(pool_t *pool, trim_loop_t *loop, int d, double level, double margin) {
    bool any = false;
    for (int k = 0; k < loop->arcs.count; k++)
        any |= straddles(&loop->arcs.items[k], d, level, margin);
    if (!any)
        return RM_OK;
    trim_loop_t cut = {.hole = loop->hole};
    for (int k = 0; k < loop->arcs.count; k++) {
        bezier_t rest = loop->arcs.items[k], part = rest;
        for (int cuts = 0; cuts < rest.degree && straddles(&rest, d, level, margin); cuts++) {
            const double t = find_crossing(&rest, d, level, margin);
            if (t == 0)
                break;
            bezier_split(&rest, t, &part, &rest);
            bezier_standardise(&part);
            bezier_standardise(&rest);
            part.points[part.degree][d] = rest.points[0][d] = level;
            TRY(loop_push(pool, &cut, &part));
        }
        TRY(loop_push(pool, &cut, &rest));
    }
    *loop = cut;
    return RM_OK;
}

/* The greater of the two differences, each as a part of the window's width. */
static double separation(const rect_t *window, const double a[2], const double b[2]) {
    return greater(fabs(a[0] - b[0]) / rect_width(window, 0), fabs(a[1] - b[1]) / rect_width(window, 1));
}

static double extent(const rect_t *window, const trim_loop_t *loop) {
    const rect_t own = loop_rect(loop, true);
    return greater(rect_width(&own, 0) / rect_width(window, 0), rect_width(&own, 1) / rect_width(window, 1));
}

static double arc_extent(const rect_t *window, bezier_t *arc) {
    return extent(window, &(trim_loop_t){.arcs = {arc, 1, 1}});
}

static bool on_rim(const bezier_t *arc, const rect_t *window, double rounding) {
    for (int side = 0; side < 4; side++)
        if (hugs(arc, side / 2, window->range[side / 2][side % 2], rounding * rect_width(window, side / 2)))
            return true;
    return false;
}

/* An arc along a parameter line stays on it. */
static void meet(const rect_t *domain, bezier_t *arc, bezier_t *next) {
    for (int d = 0; d < 2; d++)
        if (hugs(arc, d, bezier_start(arc)[d], STRAIGHT * rect_width(domain, d)))
            next->points[0][d] = bezier_end(arc)[d];
        else
            arc->points[arc->degree][d] = bezier_start(next)[d];
}

rm_status_t loop_close(pool_t *pool, const rect_t *domain, trim_loop_t *loop) {
    const double size = extent(domain, loop);
    int count = 0;
    for (int k = 0; k < loop->arcs.count; k++)
        if (arc_extent(domain, &loop->arcs.items[k]) > STRAIGHT * size)
            loop->arcs.items[count++] = loop->arcs.items[k];
    trim_loop_t closed = {.hole = loop->hole};
    for (int k = 0; k < count; k++) {
        bezier_t *arc = &loop->arcs.items[k], *next = k + 1 < count ? arc + 1 : k > 0 ? closed.arcs.items : arc;
        const double gap = separation(domain, bezier_end(arc), bezier_start(next));
        const bool small = gap <= 1e-2 * lesser(arc_extent(domain, arc), arc_extent(domain, next));
        if (small)
            meet(domain, arc, next);
        const bezier_t bridge = bezier_line(bezier_end(arc), bezier_start(next));
        CHECK(gap <= 2e-2 * size || on_rim(&bridge, domain, 1e-4), RM_ERROR_FILE,
              "a boundary is open from (%g, %g) to (%g, %g) in its parameter plane", bezier_start(&bridge)[0],
              bezier_start(&bridge)[1], bezier_end(&bridge)[0], bezier_end(&bridge)[1]);
        TRY(loop_push(pool, &closed, arc));
        if (!small)
            TRY(loop_push(pool, &closed, &bridge));
    }
    *loop = closed;
    return RM_OK;
}

/* Whether `to` is in line with `from` and `through`, to a small angle. */
static bool in_line(const rect_t *window, const double from[2], const double through[2], const double to[2]) {
    double a[3] = {0}, b[3] = {0};
    for (int d = 0; d < 2; d++) {
        a[d] = (through[d] - from[d]) / rect_width(window, d);
        b[d] = (to[d] - through[d]) / rect_width(window, d);
    }
    return fabs(a[0] * b[1] - a[1] * b[0]) <= STRAIGHT * norm(a) * norm(b);
}

static bool is_straight(const rect_t *window, const bezier_t *arc) {
    bool straight = separation(window, bezier_start(arc), bezier_end(arc)) > 0;
    for (int i = 1; i < arc->degree && straight; i++)
        straight = in_line(window, bezier_start(arc),
                           (const double[2]){control_value(arc, i, 0), control_value(arc, i, 1)}, bezier_end(arc));
    return straight;
}

static bool merges(const rect_t *window, const bezier_t *arc, const bezier_t *next) {
    return arc->degree == 1 && next->degree == 1 &&
           in_line(window, bezier_start(arc), bezier_end(arc), bezier_end(next));
}

static void merge_lines(const rect_t *window, trim_loop_t *loop) {
    bezier_t *arcs = loop->arcs.items;
    int count = 0, first = 0;
    for (int k = 0; k < loop->arcs.count; k++) {
        bezier_t arc =
            is_straight(window, &arcs[k]) ? bezier_line(bezier_start(&arcs[k]), bezier_end(&arcs[k])) : arcs[k];
        for (; count > 0 && merges(window, &arcs[count - 1], &arc); count--)
            arc = bezier_line(bezier_start(&arcs[count - 1]), bezier_end(&arc));
        if (arc_extent(window, &arc) > 0)
            arcs[count++] = arc;
    }
    for (; count - first > 1 && merges(window, &arcs[count - 1], &arcs[first]); first++)
        arcs[count - 1] = bezier_line(bezier_start(&arcs[count - 1]), bezier_end(&arcs[first]));
    loop->arcs.items += first;
    loop->arcs.count = loop->arcs.capacity = count - first;
}

/* `outward` is -1 or 1. The arc does not cross the level. */
static void flatten(bezier_t *arc, int d, double level, double outward, double margin) {
    bool outside = true;
    for (int i = 1; i < 4 && outside; i++)
        outside = (value_at(arc, i / 4.0, d) - level) * outward >= -margin;
    bool flat = outside;
    for (int end = 0; end <= arc->degree; end += arc->degree)
        if ((arc->points[end][d] - level) * outward >= -margin)
            arc->points[end][d] = level;
        else
            flat = false;
    if (flat)
        *arc = bezier_line(bezier_start(arc), bezier_end(arc));
}

rm_status_t loop_clip(pool_t *pool, const rect_t *window, trim_loop_t *loop) {
    for (int side = 0; side < 4; side++) {
        const int d = side / 2;
        const double level = window->range[d][side % 2], margin = ROUNDING * rect_width(window, d);
        TRY(loop_cut(pool, loop, d, level, margin));
        for (int k = 0; k < loop->arcs.count; k++)
            flatten(&loop->arcs.items[k], d, level, side % 2 ? 1 : -1, margin);
    }
    merge_lines(window, loop);
    return RM_OK;
}

bool loop_is_rim(const trim_loop_t *loop, const rect_t *window) {
    for (int k = 0; k < loop->arcs.count; k++)
        if (!on_rim(&loop->arcs.items[k], window, 0))
            return false;
    return fabs(loop_area(loop)) > rect_width(window, 0) * rect_width(window, 1) / 2;
}
