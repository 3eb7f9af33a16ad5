/* A ruled surface is no NURBS if its rails run at unlike speeds. Then a spline is interpolated, and refined to fit.
 */
#include "cad/ruled.h"

#include "base/roots.h"
#include "nurbs/gauss.h"
#include "nurbs/interpolation.h"

#include <stdlib.h>

/* In degree 5, about 20 spans fit a full circle. A Gauss rule of 8 points on an eighth of a span gives its length
 * to rounding. */
enum { DEGREE = 5, LENGTH_POINTS = 8, STEPS_PER_SPAN = 8 };

/* Knots of the two rails that are closer than this are one, as that changes the fit by no more. */
static const double SAME_KNOT = FIT_TOLERANCE;

/* Returns the length of a curve over a range, by one Gauss rule on each knot span. */
static double length_over(const nurbs_curve_t *curve, const gauss_t *rule, const double range[2]) {
    const basis_t *basis = &curve->basis;
    double length = 0;
    for (int span = basis_span(basis, range[0]); span < basis->spans; span++) {
        if (basis->breaks[span] >= range[1])
            break;
        const double part[2] = {greater(basis->breaks[span], range[0]), lesser(basis->breaks[span + 1], range[1])};
        for (int q = 0; q < rule->count; q++) {
            double x[3], slope[3];
            nurbs_curve_eval(curve, lerp(part, rule->point[q]), x, slope);
            length += rule->weight[q] * (part[1] - part[0]) * norm(slope);
        }
    }
    return length;
}

/* Returns the part of the curve's length that lies before t. */
static double length_fraction(const nurbs_curve_t *curve, double t) {
    enum { PARTS = 16, LEAST_POINTS = 4 }; /* which give a length to well within FILE_ROUNDING */
    const gauss_t rule = gauss_rule(max_int(curve->basis.degree, LEAST_POINTS));
    const double sides[2][2] = {{0, t}, {t, 1}};
    double lengths[2] = {0};
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < PARTS; i++) {
            const double part[2] = {lerp(sides[side], (double)i / PARTS), lerp(sides[side], (i + 1.0) / PARTS)};
            lengths[side] += length_over(curve, &rule, part);
        }
    const double whole = lengths[0] + lengths[1];
    return whole > 0 ? lengths[0] / whole : t;
}

static double weight_at(const nurbs_curve_t *curve, double t) {
    double x[3], slope[3];
    return nurbs_curve_eval(curve, t, x, slope);
}

static bool is_point(const nurbs_curve_t *curve, const nurbs_curve_t *other) {
    const double negligible = 1e-9; /* of the other rail: well below FIT_TOLERANCE */
    const box_t own = nurbs_curve_box(curve);
    const box_t others = nurbs_curve_box(other);
    return box_size(&own) <= negligible * box_size(&others);
}

rulings_t examine_rulings(const cad_curve_t rails[2], bool by_length) {
    enum { PROBES = 7 };
    const double off_centre = 0.382; /* to miss the knots and the middles of spans, where unlike speeds agree */
    const nurbs_curve_t *first = &rails[0].curve;
    const nurbs_curve_t *second = &rails[1].curve;
    bool match = true;
    bool same_parameters = true;
    for (int i = 0; i < PROBES; i++) {
        const double u = (i + off_centre) / PROBES;
        const double t = angle_map_apply(&rails[0].angles, u);
        const double r = by_length ? length_fraction(first, t) : u;
        const double mismatch =
            by_length ? length_fraction(second, t) - r : angle_map_apply(&rails[1].angles, u) - t;
        match &= fabs(mismatch) <= FILE_ROUNDING;
        /* Between unequal weights, s does not run evenly along a ruling. */
        const double weight_ratio = weight_at(first, t) / weight_at(second, t);
        if (fabs(r - u) > FILE_ROUNDING || fabs(weight_ratio - 1) > FILE_ROUNDING)
            same_parameters = false;
    }
    return (rulings_t){.is_nurbs = match || is_point(first, second) || is_point(second, first),
                       .keeps_parameters = match && same_parameters};
}

/* A rail, with a table of its length at the ends of equal steps of each knot span. */
typedef struct {
    const nurbs_curve_t *curve;
    const angle_map_t *angles;
    gauss_t rule;
    int steps;
    double *parameters, *lengths; /* steps + 1 of each; NULL if the rulings go by the parameter */
} rail_t;

/* A break of the fit's basis, and how often it stands among the knots. */
typedef struct {
    double at;
    int repeats;
} fit_break_t;

typedef LIST(fit_break_t) fit_breaks_t;

static rm_status_t measure_rail(pool_t *pool, rail_t *rail) {
    const basis_t *basis = &rail->curve->basis;
    rail->rule = gauss_rule(LENGTH_POINTS);
    rail->steps = STEPS_PER_SPAN * basis->spans;
    NEW(pool, rail->parameters, rail->steps + 1);
    NEW(pool, rail->lengths, rail->steps + 1);
    for (int span = 0; span < basis->spans; span++)
        for (int i = 0; i <= STEPS_PER_SPAN; i++)
            rail->parameters[span * STEPS_PER_SPAN + i] = lerp(basis->breaks + span, (double)i / STEPS_PER_SPAN);
    for (int step = 0; step < rail->steps; step++)
        rail->lengths[step + 1] =
            rail->lengths[step] + length_over(rail->curve, &rail->rule, rail->parameters + step);
    CHECK(rail->lengths[rail->steps] > 0, RM_ERROR_FILE, "one of its curves has no length");
    return RM_OK;
}

static int step_at_length(const rail_t *rail, double length) {
    int first = 0;
    int last = rail->steps - 1;
    while (first < last) {
        const int middle = (first + last + 1) / 2;
        if (rail->lengths[middle] <= length)
            first = middle;
        else
            last = middle - 1;
    }
    return first;
}

typedef struct {
    const rail_t *rail;
    const double *step; /* the parameters at its ends */
    double length;      /* that is wanted from its start */
} length_search_t;

static double excess_length(void *context, double fraction) {
    const length_search_t *search = context;
    const double range[2] = {search->step[0], lerp(search->step, fraction)};
    return length_over(search->rail->curve, &search->rail->rule, range) - search->length;
}

static double parameter_at_length(const rail_t *rail, double length) {
    const int step = step_at_length(rail, length);
    if (length >= rail->lengths[step + 1])
        return rail->parameters[step + 1];
    length_search_t search = {rail, rail->parameters + step, length - rail->lengths[step]};
    const double excess[2] = {-search.length, rail->lengths[step + 1] - length};
    return lerp(search.step, find_root(excess_length, &search, (const double[2]){0, 1}, excess));
}

/* Writes the point where the ruling at r meets the rail. */
static void rail_point(const rail_t *rail, double r, double x[3]) {
    const double t = rail->lengths ? parameter_at_length(rail, r * rail->lengths[rail->steps])
                                   : angle_map_apply(rail->angles, r);
    double slope[3];
    nurbs_curve_eval(rail->curve, t, x, slope);
}

static int by_position(const void *first, const void *second) {
    const fit_break_t *a = first;
    const fit_break_t *b = second;
    return (a->at > b->at) - (a->at < b->at);
}

/* The fit is no smoother at a rail's knot than the rail is. */
static rm_status_t add_rail_breaks(pool_t *pool, const rail_t *rail, fit_breaks_t *breaks) {
    const basis_t *basis = &rail->curve->basis;
    for (int i = 1; i < basis->spans; i++) {
        const double at =
            rail->lengths ? rail->lengths[i * STEPS_PER_SPAN] / rail->lengths[rail->steps] : basis->breaks[i];
        const int continuity = max_int(basis->degree - basis_repeats(basis, i), 0);
        if (at > SAME_KNOT && at < 1 - SAME_KNOT)
            PUSH(pool, *breaks, (fit_break_t){at, max_int(DEGREE - continuity, 1)});
    }
    return RM_OK;
}

/* Lists the two ends, and the knots of both rails between them, in order. */
static rm_status_t first_breaks(pool_t *pool, const rail_t rails[2], fit_breaks_t *breaks) {
    fit_breaks_t all = {0};
    PUSH(pool, all, (fit_break_t){0, 1});
    PUSH(pool, all, (fit_break_t){1, 1});
    TRY(add_rail_breaks(pool, &rails[0], &all));
    TRY(add_rail_breaks(pool, &rails[1], &all));
    qsort(all.items, (size_t)all.count, sizeof *all.items, by_position);
    PUSH(pool, *breaks, all.items[0]);
    for (int k = 1; k < all.count; k++) {
        fit_break_t *last = &breaks->items[breaks->count - 1];
        if (k < all.count - 1 && all.items[k].at - last->at <= SAME_KNOT)
            last->repeats = max_int(last->repeats, all.items[k].repeats);
        else
            PUSH(pool, *breaks, all.items[k]);
    }
    return RM_OK;
}

static rm_status_t make_axes(pool_t *pool, const fit_breaks_t *breaks, fit_axis_t axes[2]) {
    double *positions;
    int *repeats;
    NEW(pool, positions, breaks->count);
    NEW(pool, repeats, breaks->count);
    for (int k = 0; k < breaks->count; k++) {
        positions[k] = breaks->items[k].at;
        repeats[k] = breaks->items[k].repeats;
    }
    basis_t along, across;
    TRY(basis_from_breaks(pool, DEGREE, breaks->count - 1, positions, repeats, &along));
    TRY(basis_from_breaks(pool, 1, 1, (const double[2]){0, 1}, NULL, &across));
    TRY(fit_axis_greville(pool, &along, &axes[0]));
    return fit_axis_greville(pool, &across, &axes[1]);
}

static rm_status_t interpolate(pool_t *pool, const rail_t rails[2], const fit_breaks_t *breaks,
                               surface_t *surface) {
    fit_axis_t axes[2];
    double(*points)[3];
    TRY(make_axes(pool, breaks, axes));
    NEW(pool, points, 2 * axes[0].count);
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < axes[0].count; i++)
            rail_point(&rails[k], axes[0].locations[i], points[k * axes[0].count + i]);
    return fit_surface(pool, axes, points[0], surface);
}

static double span_error(const rail_t rails[2], const surface_t *surface, int span) {
    /* Between the points of the interpolation, wherever the knots put them. */
    static const double probes[] = {0.09, 0.29, 0.52, 0.71, 0.91};
    double error = 0;
    for (int k = 0; k < 2; k++)
        for (size_t i = 0; i < sizeof probes / sizeof *probes; i++) {
            const double r = lerp(surface->basis[0].breaks + span, probes[i]);
            double exact[3], fitted[3];
            rail_point(&rails[k], r, exact);
            spline_point(surface, (const double[2]){r, k}, fitted);
            error = greater(error, distance(exact, fitted));
        }
    return error;
}

/* Halves the spans on which the surface misses the rails. */
static rm_status_t refine_breaks(pool_t *pool, const rail_t rails[2], const surface_t *surface,
                                 fit_breaks_t *breaks) {
    const box_t box = surface_box(surface);
    const fit_breaks_t old = *breaks;
    *breaks = (fit_breaks_t){0};
    PUSH(pool, *breaks, old.items[0]);
    for (int span = 0; span < old.count - 1; span++) {
        const double *ends = surface->basis[0].breaks + span;
        if (span_error(rails, surface, span) > FIT_TOLERANCE * box_size(&box)) {
            CHECK(ends[1] - ends[0] > SAME_KNOT && breaks->count < RM_MAX_ELEMENTS, RM_ERROR_UNSUPPORTED,
                  "no spline follows the ruled surface near r = %g; export it as entity 128", ends[0]);
            PUSH(pool, *breaks, (fit_break_t){lerp(ends, 0.5), 1});
        }
        PUSH(pool, *breaks, old.items[span + 1]);
    }
    return RM_OK;
}

/* A span takes ten points on each rail, and a point by length about ten Gauss rules. */
static double work_per_span(const cad_curve_t rails[2], bool by_length) {
    enum { POINTS = 10, RULES_PER_POINT = 10 };
    const double evaluations = POINTS * (by_length ? RULES_PER_POINT * LENGTH_POINTS : 2);
    return evaluations * (evaluation_work_at_degree(rails[0].curve.basis.degree) +
                          evaluation_work_at_degree(rails[1].curve.basis.degree));
}

rm_status_t ruled_fit(pool_t *pool, reader_t *reader, const cad_curve_t rails[2], bool by_length,
                      surface_t *surface) {
    SCRATCH(scratch);
    const double span_work = work_per_span(rails, by_length);
    rail_t measured[2];
    for (int k = 0; k < 2; k++) {
        measured[k] = (rail_t){.curve = &rails[k].curve, .angles = &rails[k].angles};
        TRY(reader_spend(reader, span_work * rails[k].curve.basis.spans));
        if (by_length)
            TRY(measure_rail(&scratch, &measured[k]));
    }
    fit_breaks_t breaks = {0};
    surface_t fitted;
    TRY(first_breaks(&scratch, measured, &breaks));
    do {
        TRY(reader_spend(reader, span_work * breaks.count));
        TRY(interpolate(&scratch, measured, &breaks, &fitted));
        TRY(refine_breaks(&scratch, measured, &fitted, &breaks));
    } while (breaks.count - 1 > fitted.basis[0].spans);
    return surface_copy(pool, &fitted, surface);
}
