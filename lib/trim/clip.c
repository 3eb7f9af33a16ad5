#include "trim/clip.h"

#include "base/sort.h"
#include "base/vec.h"
#include "trim/link_loops.h"
#include "trim/monotone_segments.h"

/* A point of a cutter's curves is on the boundary if all other cutters keep what lies just left of it. Where curves
 * coincide only the first counts, so the earlier cutters must also keep what lies just right of it. */

static const double ASIDE = 1e-8, MEETING = 1e-6; /* in fractions of the domain */

/* A loop, the domain's rim being the first, or else a field. */
typedef struct {
    trim_loop_t curves; /* with the kept side on their left */
    monotone_segments_t monotone_segments;
    rect_t window;
    const plane_field_t *field;
} cutter_t;

typedef struct {
    rect_t domain;
    LIST(cutter_t) cutters;
    double_list_t hints; /* pairs of parameters at which a curve is known to end */
} clipping_t;

static void point_beside(const rect_t *domain, const bezier_t *arc, double t, double aside, double param[2]) {
    double slope[2];
    bezier_slope(arc, t, param, slope);
    double left[3] = {-slope[1] / rect_width(domain, 1), slope[0] / rect_width(domain, 0), 0};
    normalise(left);
    for (int d = 0; d < 2; d++)
        param[d] += aside * left[d] * rect_width(domain, d);
}

static bool window_holds(const rect_t *window, const double param[2]) {
    return param[0] >= window->range[0][0] && param[0] <= window->range[0][1] && param[1] >= window->range[1][0] &&
           param[1] <= window->range[1][1];
}

/* Clears `kept` for the points that the cutter removes. */
static rm_status_t apply_cutter(const cutter_t *cutter, int count, double *param, double *values, bool *kept) {
    for (int i = 0; i < 2 * count && cutter->field; i++)
        param[i] = clamp(param[i], cutter->field->domain.range[i % 2][0], cutter->field->domain.range[i % 2][1]);
    if (cutter->field)
        TRY(cutter->field->fn(cutter->field->context, count, param, values));
    for (int i = 0; i < count; i++)
        kept[i] = kept[i] &&
                  (cutter->field ? values[i] <= 0
                                 : cutter->curves.hole !=
                                       (window_holds(&cutter->window, param + 2 * i) &&
                                        monotone_segments_enclose(&cutter->monotone_segments, -1, param + 2 * i)));
    return RM_OK;
}

/* The rim comes first, while the points are still where they were put. */
static rm_status_t on_boundary(const clipping_t *clipping, int own, const bezier_t *arc, int count, const double *t,
                               bool *kept) {
    SCRATCH(scratch);
    double *param, *values;
    NEW(&scratch, param, 2 * count);
    NEW(&scratch, values, count);
    for (int i = 0; i < count; i++)
        kept[i] = true;
    for (int right = 0; right < 2; right++) {
        for (int i = 0; i < count; i++)
            point_beside(&clipping->domain, arc, t[i], right ? -ASIDE : ASIDE, param + 2 * i);
        for (int k = 0; k < (right ? own : clipping->cutters.count); k++)
            if (k != own)
                TRY(apply_cutter(&clipping->cutters.items[k], count, param, values, kept));
    }
    return RM_OK;
}

/* Gauss-Newton. Returns the distance. */
static double project_on_arc(const rect_t *domain, const bezier_t *arc, const double target[2], double *t) {
    double param[2], slope[2];
    for (int step = 0; step < 8; step++) {
        double pull = 0, stiffness = 1e-300;
        bezier_slope(arc, *t, param, slope);
        for (int d = 0; d < 2; d++) {
            const double scale = 1 / (rect_width(domain, d) * rect_width(domain, d));
            pull += scale * slope[d] * (target[d] - param[d]);
            stiffness += scale * slope[d] * slope[d];
        }
        *t = clamp(*t + pull / stiffness, 0, 1);
    }
    return plane_distance(domain, param, target);
}

/* Even ones, and one on each side of each hint on the arc. They keep clear of its ends, where corners lie. */
static rm_status_t list_probes(pool_t *pool, const clipping_t *clipping, const bezier_t *arc,
                               double_list_t *probes) {
    enum { EVEN = 16 };
    double middle[2];
    bezier_eval(arc, 0.5, middle);
    const double length = plane_distance(&clipping->domain, bezier_start(arc), middle) +
                          plane_distance(&clipping->domain, middle, bezier_end(arc));
    const double margin = lesser(MEETING / length, 0.25);
    for (int i = 0; i <= EVEN; i++)
        PUSH(pool, *probes, margin + (1 - 2 * margin) * i / EVEN);
    for (int h = 0; h < clipping->hints.count; h += 2) {
        double t = 0.5;
        if (plane_distance(&clipping->domain, middle, clipping->hints.items + h) > length ||
            project_on_arc(&clipping->domain, arc, clipping->hints.items + h, &t) > 10 * MEETING)
            continue;
        PUSH(pool, *probes, clamp(t - margin, margin, 1 - margin));
        PUSH(pool, *probes, clamp(t + margin, margin, 1 - margin));
    }
    probes->count = sort_unique_doubles(probes->items, probes->count, 0);
    return RM_OK;
}

static rm_status_t find_change(const clipping_t *clipping, int own, const bezier_t *arc, const double *t,
                               bool at_first, double *change) {
    double range[2] = {t[0], t[1]};
    for (int step = 0; step < 36; step++) {
        bool kept;
        *change = lerp(range, 0.5);
        TRY(on_boundary(clipping, own, arc, 1, change, &kept));
        range[kept != at_first] = *change;
    }
    return RM_OK;
}

static rm_status_t clip_arc(pool_t *pool, const clipping_t *clipping, int own, const bezier_t *arc,
                            curve_parts_t *curve_parts) {
    SCRATCH(scratch);
    double_list_t probes = {0};
    bool *kept;
    TRY(list_probes(&scratch, clipping, arc, &probes));
    NEW(&scratch, kept, probes.count + 1);
    TRY(on_boundary(clipping, own, arc, probes.count, probes.items, kept));
    curve_part_t curve_part = {.arc = arc, .rank = own, .next = -1};
    for (int i = 0; i < probes.count; i++) {
        if (kept[i] == kept[i + 1])
            continue;
        curve_part.t[1] = 1;
        if (i + 1 < probes.count)
            TRY(find_change(clipping, own, arc, probes.items + i, kept[i], &curve_part.t[kept[i]]));
        bezier_eval(arc, curve_part.t[0], curve_part.end[0]);
        bezier_eval(arc, curve_part.t[1], curve_part.end[1]);
        if (kept[i])
            PUSH(pool, *curve_parts, curve_part);
    }
    return RM_OK;
}

/* The ends that meet nothing become hints. */
static rm_status_t note_loose_ends(pool_t *pool, const curve_parts_t *curve_parts, clipping_t *clipping) {
    bool *met;
    NEW(pool, met, 2 * curve_parts->count);
    for (int i = 0; i < curve_parts->count; i++)
        if (curve_parts->items[i].next >= 0)
            met[2 * i + 1] = met[2 * curve_parts->items[i].next] = true;
    for (int k = 0; k < 4 * curve_parts->count; k++)
        if (!met[k / 2])
            PUSH(pool, clipping->hints, curve_parts->items[k / 4].end[k / 2 % 2][k % 2]);
    return RM_OK;
}

/* The probes of a long arc can miss a short curve that crosses it, but not once that curve's ends are hints. */
static rm_status_t find_curve_parts(pool_t *pool, clipping_t *clipping, curve_parts_t *curve_parts) {
    for (int pass = 0, hints = -1; pass < 4 && hints < clipping->hints.count; pass++) {
        hints = clipping->hints.count;
        curve_parts->count = 0;
        for (int k = 0; k < clipping->cutters.count; k++)
            for (int a = 0; a < clipping->cutters.items[k].curves.arcs.count; a++)
                TRY(clip_arc(pool, clipping, k, &clipping->cutters.items[k].curves.arcs.items[a], curve_parts));
        TRY(link_curve_parts(&clipping->domain, 1e-13, curve_parts));
        TRY(link_curve_parts(&clipping->domain, 4 * MEETING, curve_parts));
        TRY(note_loose_ends(pool, curve_parts, clipping));
    }
    /* Curves that touch at a tangent part company less sharply. */
    TRY(link_curve_parts(&clipping->domain, 5e-4, curve_parts));
    for (const curve_part_t *curve_part = curve_parts->items; curve_part < curve_parts->items + curve_parts->count;
         curve_part++)
        CHECK(curve_part->next >= 0, RM_ERROR_GEOMETRY,
              "the trimmed boundary does not close at r = %g, s = %g: a loop crosses itself, or a bound has too "
              "fine a feature",
              curve_part->end[1][0], curve_part->end[1][1]);
    return RM_OK;
}

static rm_status_t loop_cutter(pool_t *pool, const trim_loop_t *loop, cutter_t *cutter) {
    *cutter = (cutter_t){.curves = *loop, .window = loop_rect(loop, true)};
    COPY(pool, cutter->curves.arcs.items, loop->arcs.items, loop->arcs.count);
    if ((loop_area(loop) < 0) != loop->hole)
        loop_reverse(&cutter->curves);
    return monotone_segments_add(pool, &cutter->curves, 0, &cutter->monotone_segments);
}

static rm_status_t rim_loop(pool_t *pool, const rect_t *domain, trim_loop_t *rim) {
    const double *r = domain->range[0], *s = domain->range[1];
    const double corners[4][2] = {{r[0], s[0]}, {r[1], s[0]}, {r[1], s[1]}, {r[0], s[1]}};
    for (int k = 0; k < 4; k++)
        PUSH(pool, rim->arcs, bezier_line(corners[k], corners[(k + 1) % 4]));
    return RM_OK;
}

rm_status_t clip_domain(pool_t *pool, const rect_t *domain, const trim_loops_t *loops, int field_count,
                        const plane_field_t *fields, trim_loops_t *cycles, bool *whole) {
    SCRATCH(scratch);
    clipping_t clipping = {.domain = *domain};
    curve_parts_t curve_parts = {0};
    trim_loop_t rim = {0};
    TRY(rim_loop(&scratch, domain, &rim));
    for (int k = -1; k < loops->count + field_count; k++) {
        cutter_t cutter = {.field = k >= loops->count ? &fields[k - loops->count] : NULL};
        TRY(cutter.field ? fit_contours(&scratch, cutter.field, &cutter.curves)
                         : loop_cutter(&scratch, k < 0 ? &rim : &loops->items[k], &cutter));
        PUSH(&scratch, clipping.cutters, cutter);
    }
    TRY(find_curve_parts(&scratch, &clipping, &curve_parts));
    *whole = curve_parts.count == 4;
    for (const curve_part_t *curve_part = curve_parts.items; curve_part < curve_parts.items + curve_parts.count;
         curve_part++)
        *whole &= curve_part->rank == 0 && curve_part->t[0] == 0 && curve_part->t[1] == 1;
    return stitch_cycles(pool, domain, &curve_parts, cycles);
}

rm_status_t refuse_crossing_loop(const trim_loop_t *loop) {
    enum { PROBES = 8 };
    SCRATCH(scratch);
    cutter_t cutter;
    TRY(loop_cutter(&scratch, loop, &cutter));
    for (int k = 0; k < PROBES * loop->arcs.count; k++) {
        double sides[2][2];
        for (int right = 0; right < 2; right++)
            point_beside(&cutter.window, &cutter.curves.arcs.items[k / PROBES], (k % PROBES + 0.48) / PROBES,
                         right ? -ASIDE : ASIDE, sides[right]);
        CHECK(monotone_segments_enclose(&cutter.monotone_segments, -1, sides[loop->hole]) ||
                  !monotone_segments_enclose(&cutter.monotone_segments, -1, sides[!loop->hole]),
              RM_ERROR_GEOMETRY, "the loop crosses itself: near (%g, %g) it runs the other way round", sides[0][0],
              sides[0][1]);
    }
    return RM_OK;
}
