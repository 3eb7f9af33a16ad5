#include "cad/ruled.h"

#include "base/roots.h"
#include "nurbs/gauss.h"
#include "nurbs/interpolation.h"

#include <stdlib.h>

/* In degree 5, about 20 spans fit a full circle. A Gauss rule of 8 points on an eighth of a span gives its length
 * to rounding. */
enum { DEGREE = 5, LENGTH_POINTS = 8, STEPS_PER_SPAN = 8 };

/* The error of the fit, as a part of the surface's size: that of trimming curves too. */
static const double TOLERANCE = 1e-7;
/* Knots of the two curves that are closer than this differ only by a file's rounding. */
static const double SAME_KNOT = 1e-7;

typedef struct {
    const curve_t *curve;
    const warp_t *warp;
    gauss_t rule;
    double *lengths; /* up to the start of each step, and then the whole; NULL if it goes by its parameter */
} rail_t;

typedef struct {
    double at;
    int repeats;
} knot_t;

typedef LIST(knot_t) knots_t;

static int step_count(const rail_t *rail) {
    return STEPS_PER_SPAN * rail->curve->basis[0].spans;
}

static double step_parameter(const rail_t *rail, int step, double fraction) {
    return lerp(rail->curve->basis[0].breaks + step / STEPS_PER_SPAN,
                (step % STEPS_PER_SPAN + fraction) / STEPS_PER_SPAN);
}

/* Of the first `fraction` of a step. */
static double step_length(const rail_t *rail, int step, double fraction) {
    const double range[2] = {step_parameter(rail, step, 0), step_parameter(rail, step, fraction)};
    double length = 0;
    for (int q = 0; q < rail->rule.count; q++) {
        const location_t location = {.span = {step / STEPS_PER_SPAN, 0},
                                     .param = {lerp(range, rail->rule.point[q]), 0}};
        partials_t at;
        surface_eval(rail->curve, &location, 1, &at);
        length += rail->rule.weight[q] * (range[1] - range[0]) * norm(at.d[D_R]);
    }
    return length;
}

static rm_status_t measure_rail(pool_t *pool, rail_t *rail) {
    rail->rule = gauss_rule(LENGTH_POINTS);
    NEW(pool, rail->lengths, step_count(rail) + 1);
    for (int step = 0; step < step_count(rail); step++)
        rail->lengths[step + 1] = rail->lengths[step] + step_length(rail, step, 1);
    CHECK(rail->lengths[step_count(rail)] > 0, RM_ERROR_FILE, "one of its curves has no length");
    return RM_OK;
}

static double parameter_at_length(const rail_t *rail, double length) {
    int step = 0;
    for (int last = step_count(rail) - 1; step < last;) {
        const int middle = (step + last + 1) / 2;
        if (rail->lengths[middle] <= length)
            step = middle;
        else
            last = middle - 1;
    }
    if (length >= rail->lengths[step + 1])
        return step_parameter(rail, step, 1);
    const double rest = length - rail->lengths[step];
    bracket_t bracket = bracket_open(0, -rest, 1, rail->lengths[step + 1] - length);
    while (bracket_narrow(&bracket, step_length(rail, step, bracket.next) - rest))
        continue;
    return step_parameter(rail, step, bracket.next);
}

static void point_on(const surface_t *surface, double r, double s, double x[3]) {
    const location_t location = surface_location(surface, (const double[2]){r, s});
    partials_t at;
    surface_eval(surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

/* Where the ruling at r meets the rail. */
static void rail_point(const rail_t *rail, double r, double x[3]) {
    const double t =
        rail->lengths ? parameter_at_length(rail, r * rail->lengths[step_count(rail)]) : warp_apply(rail->warp, r);
    point_on(rail->curve, t, 0, x);
}

static int by_position(const void *first, const void *second) {
    const knot_t *a = first;
    const knot_t *b = second;
    return (a->at > b->at) - (a->at < b->at);
}

/* The fit is no smoother at a rail's knot than the rail is. */
static rm_status_t add_rail_knots(pool_t *pool, const rail_t *rail, knots_t *knots) {
    const basis_t *basis = &rail->curve->basis[0];
    for (int i = 1; i < basis->spans; i++) {
        const double at =
            rail->lengths ? rail->lengths[i * STEPS_PER_SPAN] / rail->lengths[step_count(rail)] : basis->breaks[i];
        const int continuity = max_int(basis->degree - basis_repeats(basis, i), 0);
        if (at > SAME_KNOT && at < 1 - SAME_KNOT)
            PUSH(pool, *knots, (knot_t){at, max_int(DEGREE - continuity, 1)});
    }
    return RM_OK;
}

/* The two ends, and the knots of both rails between them, in order. */
static rm_status_t first_knots(pool_t *pool, const rail_t rails[2], knots_t *knots) {
    knots_t all = {0};
    PUSH(pool, all, (knot_t){0, 1});
    PUSH(pool, all, (knot_t){1, 1});
    TRY(add_rail_knots(pool, &rails[0], &all));
    TRY(add_rail_knots(pool, &rails[1], &all));
    qsort(all.items, (size_t)all.count, sizeof *all.items, by_position);
    PUSH(pool, *knots, all.items[0]);
    for (int k = 1; k < all.count; k++) {
        knot_t *last = &knots->items[knots->count - 1];
        if (k < all.count - 1 && all.items[k].at - last->at <= SAME_KNOT)
            last->repeats = max_int(last->repeats, all.items[k].repeats);
        else
            PUSH(pool, *knots, all.items[k]);
    }
    return RM_OK;
}

static rm_status_t make_axes(pool_t *pool, const knots_t *knots, fit_axis_t axes[2]) {
    double *breaks;
    int *repeats;
    NEW(pool, breaks, knots->count);
    NEW(pool, repeats, knots->count);
    for (int k = 0; k < knots->count; k++) {
        breaks[k] = knots->items[k].at;
        repeats[k] = knots->items[k].repeats;
    }
    basis_t along, across;
    TRY(basis_from_breaks(pool, DEGREE, knots->count - 1, breaks, repeats, &along));
    TRY(basis_from_breaks(pool, 1, 1, (const double[2]){0, 1}, NULL, &across));
    TRY(fit_axis_greville(pool, &along, &axes[0]));
    return fit_axis_greville(pool, &across, &axes[1]);
}

static rm_status_t interpolate(pool_t *pool, const rail_t rails[2], const knots_t *knots, surface_t *surface) {
    fit_axis_t axes[2];
    double(*points)[3];
    TRY(make_axes(pool, knots, axes));
    NEW(pool, points, 2 * axes[0].count);
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < axes[0].count; i++)
            rail_point(&rails[k], axes[0].locations[i], points[k * axes[0].count + i]);
    return fit_surface(pool, axes, points[0], surface);
}

static double span_error(const rail_t rails[2], const surface_t *surface, int span) {
    /* Between the sites of the interpolation, wherever the knots put them. */
    static const double probes[] = {0.09, 0.29, 0.52, 0.71, 0.91};
    double error = 0;
    for (int k = 0; k < 2; k++)
        for (size_t i = 0; i < sizeof probes / sizeof *probes; i++) {
            const double r = lerp(surface->basis[0].breaks + span, probes[i]);
            double exact[3], fitted[3];
            rail_point(&rails[k], r, exact);
            point_on(surface, r, k, fitted);
            error = greater(error, distance(exact, fitted));
        }
    return error;
}

/* Halves the spans on which the surface misses the rails. */
static rm_status_t refine_knots(pool_t *pool, const rail_t rails[2], const surface_t *surface, knots_t *knots) {
    const box_t box = surface_box(surface);
    const knots_t old = *knots;
    *knots = (knots_t){0};
    PUSH(pool, *knots, old.items[0]);
    for (int span = 0; span < old.count - 1; span++) {
        const double *ends = surface->basis[0].breaks + span;
        if (span_error(rails, surface, span) > TOLERANCE * box_size(&box)) {
            CHECK(ends[1] - ends[0] > SAME_KNOT && knots->count < RM_MAX_ELEMENTS, RM_ERROR_UNSUPPORTED,
                  "no spline follows the ruled surface near r = %g; export it as entity 128", ends[0]);
            PUSH(pool, *knots, (knot_t){lerp(ends, 0.5), 1});
        }
        PUSH(pool, *knots, old.items[span + 1]);
    }
    return RM_OK;
}

rm_status_t ruled_fit(pool_t *pool, reader_t *reading, const curve_t curves[2], const warp_t warps[2],
                      bool by_length, surface_t *surface) {
    /* A span takes ten points on each rail, and a point by length about ten Gauss rules. */
    const double span_work =
        (by_length ? 100.0 * LENGTH_POINTS : 20) * (evaluation_work(&curves[0]) + evaluation_work(&curves[1]));
    SCRATCH(scratch);
    rail_t rails[2];
    for (int k = 0; k < 2; k++) {
        rails[k] = (rail_t){.curve = &curves[k], .warp = &warps[k]};
        TRY(reading_spend(reading, span_work * curves[k].basis[0].spans));
        if (by_length)
            TRY(measure_rail(&scratch, &rails[k]));
    }
    knots_t knots = {0};
    surface_t fitted;
    TRY(first_knots(&scratch, rails, &knots));
    do {
        TRY(reading_spend(reading, span_work * knots.count));
        TRY(interpolate(&scratch, rails, &knots, &fitted));
        TRY(refine_knots(&scratch, rails, &fitted, &knots));
    } while (knots.count - 1 > fitted.basis[0].spans);
    return surface_copy(pool, &fitted, surface);
}
