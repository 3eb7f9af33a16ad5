/* The parameter of a rational quadratic circle at an angle. */
#include "cad/angle_map.h"

#include "base/vec.h"

rm_status_t angle_map_add_circle(pool_t *pool, angle_map_t *map, const basis_t *basis, double shift) {
    for (int span = 0; span < basis->spans; span++) {
        const double *ends = basis->breaks + span;
        PUSH(pool, *map, (angular_span_t){{ends[0] + shift, ends[1] + shift}, ends[1] - ends[0]});
    }
    return RM_OK;
}

/* On a symmetric rational quadratic, the parameter from the middle goes as the tangent of half the angle. */
static double parameter_in_span(const angular_span_t *span, double t) {
    const double from_middle = (t - span->range[0]) / (span->range[1] - span->range[0]) - 0.5;
    return lerp(span->range, 0.5 + tan(from_middle * span->angle / 2) / (2 * tan(span->angle / 4)));
}

double angle_map_apply(const angle_map_t *map, double t) {
    int low = 0;
    int high = map->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        const angular_span_t *span = &map->items[middle];
        if (t <= span->range[0])
            high = middle;
        else if (t >= span->range[1])
            low = middle + 1;
        else
            return parameter_in_span(span, t);
    }
    return t;
}
