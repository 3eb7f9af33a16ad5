/* The closest point of a curve x(t) to a target p, as a root of the slope (x - p) . dx/dt of |x - p|^2 / 2. */
#include "nurbs/curve_closest_point.h"

#include "base/assert.h"
#include "base/roots.h"
#include "base/vec.h"

typedef struct {
    space_curve_fn *curve;
    const void *context;
    const double *target;
    double x[3], offset[3]; /* the last point evaluated, and that less the target */
} curve_distance_t;

static double distance_slope(void *context, double t) {
    curve_distance_t *from = context;
    double derivative[3];
    from->curve(from->context, t, from->x, derivative);
    vec_sub(from->x, from->target, from->offset);
    return dot(from->offset, derivative);
}

static bool brackets_minimum(const double slopes[2]) {
    return slopes[0] <= 0 && slopes[1] > 0;
}

static double closest_parameter(curve_distance_t *from, const double range[2]) {
    double offsets[2][3];
    double slopes[2];
    for (int end = 0; end < 2; end++) {
        slopes[end] = distance_slope(from, range[end]);
        vec_copy(from->offset, offsets[end]);
    }
    if (!brackets_minimum(slopes) && range[0] < range[1]) {
        /* A curve may stall or hook back at its very end, where its derivative then misleads. The chord does not.
         */
        double chord[3];
        vec_sub(offsets[1], offsets[0], chord);
        for (int end = 0; end < 2; end++)
            slopes[end] = dot(offsets[end], chord) / (range[1] - range[0]);
    }
    if (brackets_minimum(slopes))
        return find_root(distance_slope, from, range, slopes);
    return norm(offsets[1]) < norm(offsets[0]) ? range[1] : range[0];
}

curve_point_t curve_closest_point(space_curve_fn *curve, const void *context, const double range[2],
                                  const double target[3]) {
    ASSERT(!(range[0] > range[1]));
    curve_distance_t from = {.curve = curve, .context = context, .target = target};
    curve_point_t closest = {.t = closest_parameter(&from, range)};
    distance_slope(&from, closest.t);
    vec_copy(from.x, closest.x);
    closest.distance = norm(from.offset);
    return closest;
}

curve_point_t curve_closest_point_in_parts(space_curve_fn *curve, const void *context, const double range[2],
                                           int parts, const double target[3]) {
    ASSERT(parts > 0);
    curve_point_t closest = {0};
    for (int i = 0; i < parts; i++) {
        const double part[2] = {lerp(range, (double)i / parts), lerp(range, (i + 1.0) / parts)};
        const curve_point_t point = curve_closest_point(curve, context, part, target);
        if (i == 0 || point.distance < closest.distance)
            closest = point;
    }
    return closest;
}

double distance_to_chord(const double from[3], const double to[3], const double x[3]) {
    double along[3], offset[3];
    vec_sub(to, from, along);
    vec_sub(x, from, offset);
    const double length = normalise(along);
    vec_add(-clamp(dot(offset, along), 0, length), along, offset);
    return norm(offset);
}
