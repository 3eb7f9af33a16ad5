/* A stretch of a contour is fitted as a polynomial height over its chord, and halved until that fits. The contour
 * is found on rays across the chord at Chebyshev points: the even ones are interpolated, and the odd ones test the
 * fit. */
#include "trim/contour_fit.h"

#include "trim/marching_squares.h"

enum { DEGREE = 10, NODES = 2 * DEGREE + 1, INNER_NODES = NODES - 2, MIDDLE_NODE = DEGREE };
/* A round hole takes about ten segments, and 10,000 of the smallest that are sure to be found fit on a patch. */
enum { MOST_SEGMENTS = 200000 };

/* In fractions of the domain: the misfit to get under, and the precision of a zero, which is rounding. */
static const double TOLERANCE = 1e-12;
static const double ZERO_PRECISION = 1e-15;
/* Halving shrinks the misfit on a smooth contour a thousandfold. If it keeps this share, it is noise or a corner.
 */
static const double STALLED = 0.25;
/* The steepest edge of a polyline over its chord, 35 degrees, at which rays still cross the contour cleanly. */
static const double STEEPEST = 0.7;

/* How far to each side of the polyline to look for the field's two signs, in lengths of its edge. The nearest come
 * first, as a farther one may lie past another contour. */
static const double REACHES[] = {0.05, 0.3, 1, 3};
enum { REACH_COUNT = sizeof REACHES / sizeof *REACHES };
enum { NEGATIVE_SIDE, POSITIVE_SIDE, SIDES };

typedef struct {
    pool_t *pool;
    const plane_field_t *field;
    beziers_t *segments;
} contour_fit_t;

/* The corners from 0 to `last` of a polyline. Its chord is `along`, and `left` is as long and at right angles. */
typedef struct {
    const vec2_t *corners;
    int last;
    vec2_t along, left;
    double length;
} contour_stretch_t;

/* Where a ray is tested on each side of the polyline, in its steps. */
typedef struct {
    double at[REACH_COUNT][SIDES];
} ray_probes_t;

static contour_stretch_t make_stretch(const vec2_t *corners, int last) {
    const double along[2] = {corners[last].at[0] - corners[0].at[0], corners[last].at[1] - corners[0].at[1]};
    return (contour_stretch_t){
        corners, last, {{along[0], along[1]}}, {{-along[1], along[0]}}, hypot(along[0], along[1])};
}

static double node_at(int i) {
    return (1 - cos(M_PI * i / (NODES - 1))) / 2;
}

/* A corner's coordinate along one of the stretch's two axes, in lengths of the chord. */
static double coordinate(const contour_stretch_t *stretch, int corner, const vec2_t *axis) {
    const double *at = stretch->corners[corner].at;
    const double *origin = stretch->corners[0].at;
    const double product = (at[0] - origin[0]) * axis->at[0] + (at[1] - origin[1]) * axis->at[1];
    return product / (stretch->length * stretch->length);
}

static bool is_flat(const contour_stretch_t *stretch) {
    for (int i = 0; i < stretch->last; i++) {
        const double rise = coordinate(stretch, i + 1, &stretch->left) - coordinate(stretch, i, &stretch->left);
        const double run = coordinate(stretch, i + 1, &stretch->along) - coordinate(stretch, i, &stretch->along);
        if (!(fabs(rise) < STEEPEST * run))
            return false;
    }
    return true;
}

static ray_t ray_across(const contour_stretch_t *stretch, double t) {
    const ray_t chord = {.origin = stretch->corners[0], .step = stretch->along};
    return (ray_t){.origin = ray_point(&chord, t), .step = stretch->left};
}

static ray_probes_t place_probes(const contour_stretch_t *stretch, double t) {
    int edge = 0;
    while (edge + 1 < stretch->last && coordinate(stretch, edge + 1, &stretch->along) < t)
        edge++;
    const double start = coordinate(stretch, edge, &stretch->along);
    const double width = coordinate(stretch, edge + 1, &stretch->along) - start;
    const double heights[2] = {coordinate(stretch, edge, &stretch->left),
                               coordinate(stretch, edge + 1, &stretch->left)};
    const double height = lerp(heights, (t - start) / width);
    ray_probes_t probes;
    for (int k = 0; k < REACH_COUNT; k++) {
        probes.at[k][NEGATIVE_SIDE] = height + REACHES[k] * width;
        probes.at[k][POSITIVE_SIDE] = height - REACHES[k] * width;
    }
    return probes;
}

/* Brackets the contour by the nearest probes at which the field has the right signs. Returns whether there are any.
 */
static bool open_bracket(const ray_probes_t *probes, const ray_probes_t *values, bracket_t *bracket) {
    int negative = 0;
    while (negative < REACH_COUNT && values->at[negative][NEGATIVE_SIDE] > 0)
        negative++;
    int positive = 0;
    while (positive < REACH_COUNT && values->at[positive][POSITIVE_SIDE] <= 0)
        positive++;
    if (negative == REACH_COUNT || positive == REACH_COUNT)
        return false;
    *bracket = bracket_open(probes->at[negative][NEGATIVE_SIDE], values->at[negative][NEGATIVE_SIDE],
                            probes->at[positive][POSITIVE_SIDE], values->at[positive][POSITIVE_SIDE]);
    return true;
}

/* Brackets the contour across the chord at each inner node, with one call of the field. */
static rm_status_t aim_rays(const plane_field_t *field, const contour_stretch_t *stretch, ray_t rays[INNER_NODES],
                            bool *found) {
    ray_probes_t probes[INNER_NODES], values[INNER_NODES];
    vec2_t points[INNER_NODES * REACH_COUNT * SIDES];
    int count = 0;
    for (int i = 0; i < INNER_NODES; i++) {
        const double t = node_at(i + 1);
        rays[i] = ray_across(stretch, t);
        probes[i] = place_probes(stretch, t);
        for (int k = 0; k < REACH_COUNT; k++)
            for (int side = 0; side < SIDES; side++)
                points[count++] = ray_point(&rays[i], probes[i].at[k][side]);
    }
    TRY(plane_field_values(field, count, points, (double *)values));
    *found = false;
    for (int i = 0; i < INNER_NODES; i++) {
        if (!open_bracket(&probes[i], &values[i], &rays[i].bracket))
            return RM_OK;
        rays[i].bracket.precision = ZERO_PRECISION / stretch->length;
    }
    *found = true;
    return RM_OK;
}

/* Writes the contour's points across the chord at the nodes, if they can be found. */
static rm_status_t find_points(const plane_field_t *field, const contour_stretch_t *stretch, vec2_t points[NODES],
                               bool *found) {
    *found = false;
    if (!(stretch->length > CONTOUR_NOISE && is_flat(stretch)))
        return RM_OK;
    ray_t rays[INNER_NODES];
    TRY(aim_rays(field, stretch, rays, found));
    if (!*found)
        return RM_OK;
    TRY(solve_rays(field, INNER_NODES, rays));
    points[0] = stretch->corners[0];
    for (int i = 0; i < INNER_NODES; i++)
        points[i + 1] = ray_point(&rays[i], rays[i].bracket.next);
    points[NODES - 1] = stretch->corners[stretch->last];
    return RM_OK;
}

static double misfit_at_odd_nodes(const bezier_t *segment, const vec2_t points[NODES]) {
    double misfit = 0;
    for (int i = 1; i < NODES; i += 2) {
        vec2_t fitted;
        bezier_eval(segment, node_at(i), fitted.at);
        misfit = greater(misfit, vec2_distance(&fitted, &points[i]));
    }
    return misfit;
}

static bezier_t interpolate_even_nodes(const vec2_t points[NODES]) {
    double t[DEGREE + 1], even[DEGREE + 1][2];
    for (int i = 0; i <= DEGREE; i++) {
        t[i] = node_at(2 * i);
        for (int d = 0; d < 2; d++)
            even[i][d] = points[2 * i].at[d];
    }
    return bezier_through(DEGREE, t, (const double(*)[2])even);
}

/* Takes a polynomial segment from the unit square to the field's domain, and appends it. */
static rm_status_t keep_segment(const contour_fit_t *fit, bezier_t segment) {
    for (int i = 0; i <= segment.degree; i++)
        for (int d = 0; d < 2; d++)
            segment.points[i][d] = lerp(fit->field->domain.range[d], segment.points[i][d]);
    CHECK(fit->segments->count < MOST_SEGMENTS, RM_ERROR_GEOMETRY,
          "a bound is too rough: near r = %g, s = %g its zeros pass the limit of %d arcs", segment.points[0][0],
          segment.points[0][1], MOST_SEGMENTS);
    PUSH(fit->pool, *fit->segments, segment);
    return RM_OK;
}

static rm_status_t fit_stretch(const contour_fit_t *fit, const vec2_t *corners, int last, double parent_misfit);

static rm_status_t fit_halves(const contour_fit_t *fit, const vec2_t *corners, int last, double misfit) {
    const int middle = last / 2;
    TRY(fit_stretch(fit, corners, middle, misfit));
    return fit_stretch(fit, corners + middle, last - middle, misfit);
}

static rm_status_t fit_stretch(const contour_fit_t *fit, const vec2_t *corners, int last, double parent_misfit) {
    const contour_stretch_t stretch = make_stretch(corners, last);
    const bezier_t chord = bezier_line(corners[0].at, corners[last].at);
    const bool is_one_edge = last == 1;
    vec2_t points[NODES];
    bool found;
    TRY(find_points(fit->field, &stretch, points, &found));
    if (!found)
        return is_one_edge ? keep_segment(fit, chord) : fit_halves(fit, corners, last, HUGE_VAL);
    if (misfit_at_odd_nodes(&chord, points) <= TOLERANCE)
        return keep_segment(fit, chord);
    const bezier_t segment = interpolate_even_nodes(points);
    const double misfit = misfit_at_odd_nodes(&segment, points);
    const bool is_noise = misfit < CONTOUR_NOISE && misfit > STALLED * parent_misfit;
    if (misfit <= TOLERANCE || is_noise)
        return keep_segment(fit, segment);
    if (is_one_edge)
        return fit_halves(fit, (const vec2_t[3]){corners[0], points[MIDDLE_NODE], corners[1]}, 2, misfit);
    return fit_halves(fit, corners, last, misfit);
}

rm_status_t fit_contours(pool_t *pool, const plane_field_t *field, beziers_t *segments) {
    const contour_fit_t fit = {pool, field, segments};
    SCRATCH(scratch);
    polylines_t polylines = {0};
    TRY(march_squares(&scratch, field, &polylines));
    for (int k = 0; k < polylines.count; k++) {
        const polyline_t *polyline = &polylines.items[k];
        if (polyline->count > 1)
            TRY(fit_stretch(&fit, polyline->items, polyline->count - 1, HUGE_VAL));
    }
    return RM_OK;
}
