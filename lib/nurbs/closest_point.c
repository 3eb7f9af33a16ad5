#include "nurbs/closest_point.h"

/* Half the squared distance near a site, to second order. */
typedef struct {
    double distance, slope[2], curvature[2][2];
} quadratic_t;

static quadratic_t expand(const surface_t *surface, const location_t *location, const double x[3]) {
    partials_t at;
    double offset[3], metric[2][2];
    surface_eval(surface, location, 2, &at);
    vec_sub(at.d[D_0], x, offset);
    quadratic_t q = {.distance = norm(offset)};
    for (int a = 0; a < 2; a++) {
        q.slope[a] = dot(offset, at.d[D_R + a]);
        for (int b = 0; b < 2; b++) {
            metric[a][b] = dot(at.d[D_R + a], at.d[D_R + b]);
            q.curvature[a][b] = metric[a][b] + dot(offset, at.d[D_RR + a + b]);
        }
    }
    /* Away from a minimum, Gauss-Newton still goes downhill. */
    if (q.curvature[0][0] <= 0 || q.curvature[0][0] * q.curvature[1][1] <= q.curvature[0][1] * q.curvature[0][1])
        for (int k = 0; k < 4; k++)
            q.curvature[k / 2][k % 2] = metric[k / 2][k % 2];
    return q;
}

static double change_along(const quadratic_t *q, const double step[2]) {
    return step[0] * (q->slope[0] + q->curvature[0][0] * step[0] / 2 + q->curvature[0][1] * step[1]) +
           step[1] * (q->slope[1] + q->curvature[1][1] * step[1] / 2);
}

/* The quadratic's minimum for low <= step <= high: the free one, or else the best on the four sides. */
static void bounded_step(const quadratic_t *q, const double low[2], const double high[2], double step[2]) {
    const double det = q->curvature[0][0] * q->curvature[1][1] - q->curvature[0][1] * q->curvature[0][1];
    if (det > 0) {
        step[0] = (q->curvature[0][1] * q->slope[1] - q->curvature[1][1] * q->slope[0]) / det;
        step[1] = (q->curvature[0][1] * q->slope[0] - q->curvature[0][0] * q->slope[1]) / det;
        if (step[0] >= low[0] && step[0] <= high[0] && step[1] >= low[1] && step[1] <= high[1])
            return;
    }
    double best = 0;
    step[0] = step[1] = 0;
    for (int side = 0; side < 4; side++) {
        const int held = side / 2, other = 1 - held;
        double trial[2];
        trial[held] = side % 2 ? high[held] : low[held];
        const double slope = q->slope[other] + q->curvature[0][1] * trial[held], bend = q->curvature[other][other];
        trial[other] = bend > 0 ? clamp(-slope / bend, low[other], high[other]) : 0;
        if (change_along(q, trial) < best) {
            best = change_along(q, trial);
            step[0] = trial[0];
            step[1] = trial[1];
        }
    }
}

double surface_nearest(const surface_t *surface, const double range[2][2], const double x[3],
                       location_t *location) {
    enum { MAX_STEPS = 40 };
    quadratic_t q = expand(surface, location, x);
    double damping = 1;
    for (int iteration = 0; iteration < MAX_STEPS; iteration++) {
        const double low[2] = {range[0][0] - location->param[0], range[1][0] - location->param[1]};
        const double high[2] = {range[0][1] - location->param[0], range[1][1] - location->param[1]};
        double step[2], size = 0;
        bounded_step(&q, low, high, step);
        location_t next = *location;
        for (int d = 0; d < 2; d++) {
            next.param[d] = clamp(location->param[d] + damping * step[d], range[d][0], range[d][1]);
            if (step[d] != 0)
                size = greater(size, fabs(next.param[d] - location->param[d]) / (range[d][1] - range[d][0]));
        }
        if (size < 1e-13)
            break;
        const quadratic_t there = expand(surface, &next, x);
        /* The distance hardly feels the last steps, so they are taken on trust. */
        const bool last = size < 1e-7;
        if (there.distance > q.distance && !last) {
            damping /= 4;
            continue;
        }
        *location = next;
        q = there;
        damping = 1;
        if (last)
            break;
    }
    return q.distance;
}
