/* Point inversion. The closest point of a surface, by Newton's method on half the squared distance, with bounds and
 * damping. */
#include "nurbs/closest_point.h"

/* Newton's method takes about five. The rest are for damping, and for the slow approach to a pole. */
enum { MOST_STEPS = 40 };

/* Relative to the rectangle: a step that is only rounding. */
static const double NO_STEP = 1e-13;
/* Likewise a step whose square is rounding. The distance does not feel it, so it is taken on trust, as the last. */
static const double LAST_STEP = 1e-7;
/* A step that leads farther away is shortened to this share, so that few tries reach any scale. */
static const double DAMPING = 0.25;

/* Half the squared distance near a location, to second order. */
typedef struct {
    double distance, gradient[2], hessian[2][2];
} distance_model_t;

/* With e = x(r, s) - target, the gradient is e . x_a, and the Hessian is x_a . x_b + e . x_ab. */
static distance_model_t model_at(const surface_t *surface, const location_t *location, const double target[3]) {
    partials_t at;
    double offset[3], metric[2][2];
    surface_eval(surface, location, 2, &at);
    vec_sub(at.d[D_0], target, offset);
    distance_model_t model = {.distance = norm(offset)};
    double(*hessian)[2] = model.hessian;
    for (int a = 0; a < 2; a++) {
        model.gradient[a] = dot(offset, at.d[D_R + a]);
        for (int b = 0; b < 2; b++) {
            metric[a][b] = dot(at.d[D_R + a], at.d[D_R + b]);
            hessian[a][b] = metric[a][b] + dot(offset, at.d[D_RR + a + b]);
        }
    }
    /* Where the Hessian is not positive definite, Gauss-Newton still goes downhill. */
    if (hessian[0][0] <= 0 || hessian[0][0] * hessian[1][1] <= hessian[0][1] * hessian[0][1])
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                hessian[a][b] = metric[a][b];
    return model;
}

static double change_along(const distance_model_t *model, const double step[2]) {
    return step[0] * (model->gradient[0] + model->hessian[0][0] * step[0] / 2 + model->hessian[0][1] * step[1]) +
           step[1] * (model->gradient[1] + model->hessian[1][1] * step[1] / 2);
}

/* Writes the step to the model's minimum, and returns whether it has one. */
static bool free_step(const distance_model_t *model, double step[2]) {
    const double(*hessian)[2] = model->hessian;
    const double determinant = hessian[0][0] * hessian[1][1] - hessian[0][1] * hessian[0][1];
    if (!(determinant > 0))
        return false;
    step[0] = (hessian[0][1] * model->gradient[1] - hessian[1][1] * model->gradient[0]) / determinant;
    step[1] = (hessian[0][1] * model->gradient[0] - hessian[0][0] * model->gradient[1]) / determinant;
    return true;
}

/* Writes the step to the model's minimum on one side of the bounds. */
static void step_to_side(const distance_model_t *model, const rect_t *bounds, int held, int end, double step[2]) {
    const int other = 1 - held;
    step[held] = bounds->range[held][end];
    const double slope = model->gradient[other] + model->hessian[0][1] * step[held];
    const double curvature = model->hessian[other][other];
    step[other] = curvature > 0 ? clamp(-slope / curvature, bounds->range[other][0], bounds->range[other][1]) : 0;
}

/* Writes the best step within bounds: the free one, or else the best to one of the four sides. */
static void bounded_step(const distance_model_t *model, const rect_t *bounds, double step[2]) {
    if (free_step(model, step) && rect_contains(bounds, step))
        return;
    double best = 0;
    step[0] = 0;
    step[1] = 0;
    for (int held = 0; held < 2; held++)
        for (int end = 0; end < 2; end++) {
            double trial[2];
            step_to_side(model, bounds, held, end, trial);
            const double change = change_along(model, trial);
            if (change < best) {
                best = change;
                step[0] = trial[0];
                step[1] = trial[1];
            }
        }
}

/* Moves the location by a damped step. Returns its size, relative to the rectangle. */
static double take_step(const distance_model_t *model, const double range[2][2], double damping,
                        location_t *location) {
    rect_t bounds;
    for (int d = 0; d < 2; d++)
        for (int end = 0; end < 2; end++)
            bounds.range[d][end] = range[d][end] - location->param[d];
    double step[2];
    bounded_step(model, &bounds, step);
    double size = 0;
    for (int d = 0; d < 2; d++) {
        const double from = location->param[d];
        location->param[d] = clamp(from + damping * step[d], range[d][0], range[d][1]);
        if (step[d] != 0)
            size = greater(size, fabs(location->param[d] - from) / (range[d][1] - range[d][0]));
    }
    return size;
}

double surface_nearest(const surface_t *surface, const double range[2][2], const double x[3],
                       location_t *location) {
    distance_model_t model = model_at(surface, location, x);
    double damping = 1;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
        location_t next = *location;
        const double size = take_step(&model, range, damping, &next);
        if (size < NO_STEP)
            break;
        const distance_model_t there = model_at(surface, &next, x);
        const bool last = size < LAST_STEP;
        if (there.distance > model.distance && !last) {
            damping *= DAMPING;
            continue;
        }
        *location = next;
        model = there;
        damping = 1;
        if (last)
            break;
    }
    return model.distance;
}
