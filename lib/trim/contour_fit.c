#include "trim/contour_fit.h"

#include "base/vec.h"
#include "trim/marching_squares.h"

/* A stretch of a contour is fitted as a polynomial height over its chord, and halved until that fits. */

enum { DEGREE = 10, NODES = 2 * DEGREE + 1 };
/* A round hole takes about ten arcs, and 10,000 of the smallest that are sure to be found fit on a patch. */
enum { MOST_ARCS = 200000 };

/* A misfit under NOISE that halving does not shrink is the function's own noise, or a corner. */
static const double TOLERANCE = 1e-12, NOISE = 1e-7;

typedef struct {
    pool_t *pool;
    const plane_field_t *field;
    trim_loop_t *curves;
} fitting_t;

/* Some corners of a polygon. The chord runs along `along`, and `left` is as long. */
typedef struct {
    const vec2_t *corners;
    int last;
    double along[2], left[2], length;
} stretch_t;

static double node_at(int i) {
    return (1 - cos(M_PI * i / (NODES - 1))) / 2;
}

static double component(const stretch_t *stretch, int corner, const double axis[2]) {
    const double *at = stretch->corners[corner].at, *origin = stretch->corners->at;
    return ((at[0] - origin[0]) * axis[0] + (at[1] - origin[1]) * axis[1]) / (stretch->length * stretch->length);
}

static bool is_flat(const stretch_t *stretch) {
    for (int i = 0; i < stretch->last; i++)
        if (!(fabs(component(stretch, i + 1, stretch->left) - component(stretch, i, stretch->left)) <
              0.7 * (component(stretch, i + 1, stretch->along) - component(stretch, i, stretch->along))))
            return false;
    return true;
}

/* How far to the left of the polygon to look for the contour's two sides, in lengths of the polygon's edge. */
static const double REACHES[] = {0.05, -0.05, 0.3, -0.3, 1, -1, 3, -3};
enum { PROBES = sizeof REACHES / sizeof *REACHES };

/* Lays a ray across the chord at t, and writes the distances along it of its probes. */
static void aim_ray(const stretch_t *stretch, double t, ray_t *ray, double at[PROBES]) {
    int i = 0;
    while (i + 1 < stretch->last && component(stretch, i + 1, stretch->along) < t)
        i++;
    const double from = component(stretch, i, stretch->along),
                 width = component(stretch, i + 1, stretch->along) - from;
    const double heights[2] = {component(stretch, i, stretch->left), component(stretch, i + 1, stretch->left)};
    *ray = (ray_t){*stretch->corners, {{stretch->along[0], stretch->along[1]}}, {.steps = 0}};
    *ray = (ray_t){ray_point(ray, t), {{stretch->left[0], stretch->left[1]}}, {.steps = 0}};
    for (int k = 0; k < PROBES; k++)
        at[k] = lerp(heights, (t - from) / width) + REACHES[k] * width;
}

/* Returns whether the probes have the contour between them. */
static bool open_bracket(const stretch_t *stretch, const double at[PROBES], const double values[PROBES],
                         ray_t *ray) {
    int inner = 0, outer = 1;
    while (inner < PROBES && values[inner] > 0)
        inner += 2;
    while (outer < PROBES && values[outer] <= 0)
        outer += 2;
    if (inner >= PROBES || outer >= PROBES)
        return false;
    ray->bracket = bracket_open(at[inner], values[inner], at[outer], values[outer]);
    ray->bracket.precision = 1e-15 / stretch->length;
    return true;
}

/* Brackets the contour across the chord at each inner node, with one call of the field. */
static rm_status_t aim_rays(const plane_field_t *field, const stretch_t *stretch, ray_t *rays, bool *found) {
    enum { RAYS = NODES - 2 };
    vec2_t points[RAYS * PROBES];
    double at[RAYS][PROBES], values[RAYS * PROBES];
    for (int i = 0; i < RAYS; i++) {
        aim_ray(stretch, node_at(i + 1), &rays[i], at[i]);
        for (int k = 0; k < PROBES; k++)
            points[i * PROBES + k] = ray_point(&rays[i], at[i][k]);
    }
    TRY(field_values(field, RAYS * PROBES, points, values));
    *found = true;
    for (int i = 0; i < RAYS; i++)
        *found &= open_bracket(stretch, at[i], values + i * PROBES, &rays[i]);
    return RM_OK;
}

/* The contour's points across the chord at the nodes. */
static rm_status_t find_points(const plane_field_t *field, const stretch_t *stretch, vec2_t points[NODES],
                               bool *found) {
    ray_t rays[NODES];
    *found = stretch->length > NOISE && is_flat(stretch);
    if (*found)
        TRY(aim_rays(field, stretch, rays + 1, found));
    if (!*found)
        return RM_OK;
    TRY(solve_rays(field, NODES - 2, rays + 1));
    for (int i = 1; i < NODES - 1; i++)
        points[i] = ray_point(&rays[i], rays[i].bracket.next);
    points[0] = stretch->corners[0];
    points[NODES - 1] = stretch->corners[stretch->last];
    return RM_OK;
}

static double misfit(const bezier_t *arc, const vec2_t points[NODES]) {
    double most = 0, at[2];
    for (int i = 1; i < NODES; i += 2) {
        bezier_eval(arc, node_at(i), at);
        most = greater(most, hypot(at[0] - points[i].at[0], at[1] - points[i].at[1]));
    }
    return most;
}

static bezier_t arc_through_even(const vec2_t points[NODES]) {
    double t[DEGREE + 1], even[DEGREE + 1][2];
    for (int i = 0; i <= DEGREE; i++) {
        t[i] = node_at(2 * i);
        even[i][0] = points[2 * i].at[0];
        even[i][1] = points[2 * i].at[1];
    }
    return bezier_through(DEGREE, t, (const double(*)[2])even);
}

static rm_status_t keep_arc(const fitting_t *fitting, bezier_t arc) {
    for (int k = 0; k < 2 * (arc.degree + 1); k++)
        arc.control[k / 2][k % 2] = lerp(fitting->field->domain.range[k % 2], arc.control[k / 2][k % 2]);
    CHECK(fitting->curves->arcs.count < MOST_ARCS, RM_ERROR_GEOMETRY,
          "a bound is too rough: near r = %g, s = %g its zeros pass the limit of %d arcs", arc.control[0][0],
          arc.control[0][1], MOST_ARCS);
    PUSH(fitting->pool, fitting->curves->arcs, arc);
    return RM_OK;
}

static rm_status_t fit_halves(const fitting_t *fitting, const vec2_t *corners, int last, double parent_misfit);

static rm_status_t fit(const fitting_t *fitting, const vec2_t *corners, int last, double parent_misfit) {
    const double along[2] = {corners[last].at[0] - corners->at[0], corners[last].at[1] - corners->at[1]};
    const stretch_t stretch = {
        corners, last, {along[0], along[1]}, {-along[1], along[0]}, hypot(along[0], along[1])};
    const bezier_t chord = bezier_line(corners->at, corners[last].at);
    vec2_t points[NODES];
    bool found;
    TRY(find_points(fitting->field, &stretch, points, &found));
    if (found ? misfit(&chord, points) <= TOLERANCE : last == 1)
        return keep_arc(fitting, chord);
    double error = HUGE_VAL;
    if (found) {
        const bezier_t arc = arc_through_even(points);
        error = misfit(&arc, points);
        if (error <= TOLERANCE || (error < NOISE && error > parent_misfit / 4))
            return keep_arc(fitting, arc);
    }
    if (last == 1)
        return fit_halves(fitting, (const vec2_t[3]){corners[0], points[DEGREE], corners[1]}, 2, error);
    return fit_halves(fitting, corners, last, error);
}

static rm_status_t fit_halves(const fitting_t *fitting, const vec2_t *corners, int last, double parent_misfit) {
    TRY(fit(fitting, corners, last / 2, parent_misfit));
    return fit(fitting, corners + last / 2, last - last / 2, parent_misfit);
}

rm_status_t fit_contours(pool_t *pool, const plane_field_t *field, trim_loop_t *curves) {
    SCRATCH(scratch);
    polygons_t polygons = {0};
    TRY(march_squares(&scratch, field, &polygons));
    for (int k = 0; k < polygons.count; k++)
        if (polygons.items[k].count > 1)
            TRY(fit(&(fitting_t){pool, field, curves}, polygons.items[k].items, polygons.items[k].count - 1,
                    HUGE_VAL));
    return RM_OK;
}
