/* The closest point on a level set: a damped Newton descent on the surface, and a search of its boundary. */
#include "levelset/grid_closest_point.h"

#include "levelset/boundary_segments.h"
#include "tdc/implicit.h"

/* Steps of at most half a cell cross a grid of a hundred cells. */
enum { MOST_DESCENT_STEPS = 200 };
/* In cells: a shorter step no longer changes the distance. */
static const double SHORTEST_STEP = 1e-9;
/* Near a centre of curvature the distance's second derivative vanishes. This floor keeps the step downhill. */
static const double LEAST_CONVEXITY = 0.1;
/* In cells. No other part of a resolved surface comes this near, so the boundary need not be searched. */
static const double SURELY_CLOSEST = 0.1;

/* Newton's step on the surface towards the target. With d = target - x, it runs along the unit tangent
 * v = P d / |P d|, and has the length |P d| / (1 + (d . n) v . H v). */
typedef struct {
    double direction[3];
    double slope;     /* |P d| */
    double convexity; /* the denominator */
} descent_step_t;

static descent_step_t descent_step(const background_grid_t *grid, const location_t *location,
                                   const double target[3]) {
    bernstein_partials_t phi;
    local_geometry_t point;
    grid_eval(grid, &grid->cells.items[location->cell], PHI_POLYNOMIAL, location->x, 2, &phi);
    implicit_point(&phi, FIRST_ORDER, &point);

    descent_step_t step;
    double *v = step.direction;
    vec_sub(target, location->x, v);
    const double height = dot(v, point.n.d[JET_VALUE]);
    project(point.n.d[JET_VALUE], v);
    step.slope = normalise(v);
    double curvature = 0;
    for (int a = 0; a < 2; a++)
        curvature += dot(v, point.e[a]) * dot(v, point.n.d[JET_D1 + a]);
    step.convexity = greater(1 + height * curvature, LEAST_CONVEXITY);
    return step;
}

/* Moves the location to a local minimum of the distance. Returns false if that leads over the boundary. */
static bool descend(const background_grid_t *grid, const double target[3], location_t *location) {
    const double h = grid_spacing(grid);
    double damping = 1;
    for (int i = 0; i < MOST_DESCENT_STEPS; i++) {
        if (!grid_keeps(grid, location))
            return false;
        const descent_step_t step = descent_step(grid, location, target);
        const double length = lesser(damping * step.slope / step.convexity, h / 2);
        if (length < SHORTEST_STEP * h)
            return true;
        double ahead[3];
        vec_copy(location->x, ahead);
        vec_add(length, step.direction, ahead);
        const location_t next = grid_location(grid, ahead);
        if (distance(next.x, target) < distance(location->x, target))
            *location = next;
        else
            damping /= 4;
    }
    return grid_keeps(grid, location);
}

location_t grid_nearest(const background_grid_t *grid, const double x[3]) {
    location_t location = grid_location(grid, x);
    const bool inside = descend(grid, x, &location);
    double least = inside ? distance(location.x, x) : HUGE_VAL;
    if (least < SURELY_CLOSEST * grid_spacing(grid))
        return location;
    for (int s = 0; s < grid->boundary_segments.count; s++) {
        double nearest[3];
        const double away = boundary_segment_nearest(grid, &grid->boundary_segments.items[s], x, least, nearest);
        if (away < least) {
            least = away;
            location = grid_location(grid, nearest);
        }
    }
    return location;
}
