#include "levelset/level_set.h"

#include "levelset/boundary_segments.h"
#include "levelset/coarse_grid.h"
#include "levelset/cut_cell_search.h"
#include "levelset/grid_closest_point.h"
#include "tdc/implicit.h"

/* In cells. It leaves the area of a hole that is two cells wide right to 1%. */
static const double BOUNDARY_MISFIT = 5e-3;

rm_status_t coarse_grid_of_level_set(pool_t *pool, const level_set_t *level_set, background_grid_t *survey,
                                     double *sense) {
    enum { FIRST_CELLS = 22, MOST_CELLS = 1000000, DEGREE = 4 };
    grid_request_t request = {.degree = DEGREE, .cells = FIRST_CELLS, .sense = 1};
    for (;;) {
        SCRATCH(attempt);
        background_grid_t finer;
        request.rule = &(quadrature_rule_t){0};
        const rm_status_t status = grid_create(&attempt, level_set, &request, survey);
        grid_dimensions(&level_set->box, 2 * request.cells, &finer);
        const bool last =
            (double)finer.size[0] * finer.size[1] * finer.size[2] > MOST_CELLS || request.cells > 1000;
        if (status != RM_OK && (status != RM_ERROR_GEOMETRY || last))
            return status;
        const bool fits = survey->misfit < 1e-4 && survey->boundary_misfit < BOUNDARY_MISFIT;
        if (status == RM_OK && survey->cells.count > 0 && (fits || last || survey->cells.count > 10000)) {
            pool_adopt(pool, &attempt);
            *sense = request.sense;
            return RM_OK;
        }
        CHECK(!last, RM_ERROR_GEOMETRY,
              "the level set has no surface in its box from " PLACE " to " PLACE
              ": it does not change sign there, or the bounds leave nothing, or all of it is under %g across",
              XYZ(level_set->box.low), XYZ(level_set->box.high), grid_spacing(survey));
        /* A surface on a face of the box lies inside it for one sense only. */
        const bool empty = status == RM_OK && survey->cells.count == 0;
        request.cells *= empty && request.cells == FIRST_CELLS && request.sense > 0 ? 1 : 2;
        request.sense *= empty ? -1 : 1;
    }
}

/* A function's value and gradient at a point. */
typedef struct {
    double value, gradient[3];
} slope_t;

/* By differences of second order that stay inside the box. Only the points with this bound are asked, if any are
 * given. */
static rm_status_t take_slopes(const level_set_t *level_set, int bound, int count, const int *bounds,
                               const oriented_point_t *oriented_points, slope_t *slopes) {
    const box_t *box = &level_set->box;
    SCRATCH(scratch);
    double(*x)[7][3], (*values)[7];
    int *asked, n = 0;
    NEW(&scratch, x, count);
    NEW(&scratch, values, count);
    NEW(&scratch, asked, count);
    for (int i = 0; i < count; i++) {
        if (bounds && bounds[i] != bound)
            continue;
        for (int j = 0; j < 7; j++)
            vec_copy(oriented_points[i].x, x[n][j]);
        for (int k = 0; k < 3; k++) {
            const double step = lesser(2e-6 * box_size(box), (box->high[k] - box->low[k]) / 4),
                         at = oriented_points[i].x[k];
            x[n][1 + 2 * k][k] += at + step > box->high[k] ? -2 * step : step;
            x[n][2 + 2 * k][k] += at - step < box->low[k] ? 2 * step : -step;
        }
        asked[n++] = i;
    }
    TRY(implicit_function_eval(bounds ? &level_set->bounds[bound - BOX_FACES] : &level_set->phi,
                               bounds ? "bound" : "level set", 7 * n, (double *)x, (double *)values));
    for (int m = 0; m < 3 * n; m++) {
        const int i = m / 3, k = m % 3;
        const double a = x[i][1 + 2 * k][k] - x[i][0][k], b = x[i][2 + 2 * k][k] - x[i][0][k], own = values[i][0];
        slopes[asked[i]].value = own;
        slopes[asked[i]].gradient[k] =
            ((values[i][1 + 2 * k] - own) * b / a - (values[i][2 + 2 * k] - own) * a / b) / (b - a);
    }
    return RM_OK;
}

/* One step of Newton's method: along the normal onto the surface, and along the co-normal onto the bound. */
static void correct_oriented_point(const box_t *box, int bound, const slope_t *phi, slope_t psi,
                                   oriented_point_t *oriented_point) {
    const double face = bound < BOX_FACES ? (bound % 2 ? box->high : box->low)[bound / 2] : 0;
    if (bound < BOX_FACES) {
        psi = (slope_t){0};
        psi.gradient[bound / 2] = bound % 2 ? 1 : -1;
        psi.value = psi.gradient[bound / 2] * (oriented_point->x[bound / 2] - face);
    }
    vec_copy(phi->gradient, oriented_point->normal);
    const double height = phi->value / normalise(oriented_point->normal), reach = 2e-3 * box_size(box);
    vec_copy(psi.gradient, oriented_point->conormal);
    project(oriented_point->normal, oriented_point->conormal);
    const double aside =
        (psi.value - height * dot(psi.gradient, oriented_point->normal)) / normalise(oriented_point->conormal);
    cross(oriented_point->conormal, oriented_point->normal, oriented_point->tangent);
    vec_add(fabs(height) < reach ? -height : 0, oriented_point->normal, oriented_point->x);
    vec_add(fabs(aside) < reach ? -aside : 0, oriented_point->conormal, oriented_point->x);
    for (int k = 0; k < 3; k++)
        oriented_point->x[k] =
            bound < BOX_FACES && k == bound / 2 ? face : clamp(oriented_point->x[k], box->low[k], box->high[k]);
}

rm_status_t exact_boundary_oriented_points(const level_set_t *level_set, int count, const int *bounds,
                                           oriented_point_t *oriented_points) {
    SCRATCH(scratch);
    slope_t *phi, *psi;
    NEW(&scratch, phi, count);
    NEW(&scratch, psi, count);
    for (int i = 0; i < 3 * count; i++)
        oriented_points[i / 3].x[i % 3] =
            clamp(oriented_points[i / 3].x[i % 3], level_set->box.low[i % 3], level_set->box.high[i % 3]);
    for (int round = 0; round < 4; round++) {
        TRY(take_slopes(level_set, -1, count, NULL, oriented_points, phi));
        for (int b = 0; b < level_set->bound_count; b++)
            TRY(take_slopes(level_set, BOX_FACES + b, count, bounds, oriented_points, psi));
        for (int i = 0; i < count; i++)
            correct_oriented_point(&level_set->box, bounds[i], &phi[i], psi[i], &oriented_points[i]);
    }
    return RM_OK;
}

static bool is_kept(const background_grid_t *trace, const location_t *location) {
    const grid_cell_t *cell = &trace->cells.items[location->cell];
    double t[3];
    grid_local(trace, cell, location->x, t);
    bool kept = box_distance(&(box_t){{0, 0, 0}, {1, 1, 1}}, t) < 0.01;
    for (int b = 1; b <= cell->bound_count && kept; b++) {
        bernstein_partials_t psi;
        grid_eval(trace, cell, b, location->x, 0, &psi);
        kept = psi.d[0][0][0] <= (cell->bounds[b - 1] < BOX_FACES ? 1e-7 : 0);
    }
    return kept;
}

/* Slides down the distance on the surface. Returns false if that leads over the boundary. */
static bool slide(const background_grid_t *trace, const double x[3], location_t *location) {
    const double h = grid_spacing(trace);
    double damping = 1;
    for (int step = 0; step < 200 && is_kept(trace, location); step++) {
        bernstein_partials_t phi;
        local_geometry_t point;
        double pull[3];
        grid_eval(trace, &trace->cells.items[location->cell], 0, location->x, 2, &phi);
        implicit_point(&phi, FIRST_ORDER, &point);
        vec_sub(x, location->x, pull);
        const double height = dot(pull, point.n.d[JET_VALUE]);
        project(point.n.d[JET_VALUE], pull);
        const double aside = normalise(pull);
        double curvature = 0;
        for (int a = 0; a < 2; a++)
            curvature += dot(pull, point.e[a]) * dot(pull, point.n.d[JET_D1 + a]);
        const double length = lesser(damping * aside / greater(1 + height * curvature, 0.1), h / 2);
        if (length < 1e-9 * h)
            break;
        location_t next = *location;
        vec_add(length, pull, next.x);
        next = grid_location(trace, next.x);
        if (distance(next.x, x) < distance(location->x, x))
            *location = next;
        else
            damping /= 4;
    }
    return is_kept(trace, location);
}

location_t grid_nearest(const background_grid_t *trace, const double x[3]) {
    location_t location = grid_location(trace, x);
    const bool inside = slide(trace, x, &location);
    double least = inside ? distance(location.x, x) : HUGE_VAL;
    if (inside && least < 0.1 * grid_spacing(trace))
        return location;
    for (int s = 0; s < trace->boundary_segments.count; s++) {
        double y[3];
        if (boundary_segment_nearest(trace, &trace->boundary_segments.items[s], x, least, y) < least) {
            least = distance(x, y);
            location = grid_location(trace, y);
        }
    }
    return location;
}
