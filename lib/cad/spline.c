#include "cad/spline.h"

#include <string.h>

void spline_transform(surface_t *spline, const affine_t *map) {
    for (int i = 0; i < surface_points(spline); i++) {
        vec_add(spline->net[i][3], spline->origin, spline->net[i]);
        affine_apply(map, spline->net[i][3], spline->net[i]);
    }
    vec_copy((const double[3]){0}, spline->origin);
}

rm_status_t spline_data(pool_t *pool, const surface_t *spline, const affine_t *map, nurbs_data_t *data) {
    double *points, *weights;
    NEW(pool, points, 3 * surface_points(spline));
    NEW(pool, weights, surface_points(spline));
    for (int i = 0; i < surface_points(spline); i++) {
        surface_control_point(spline, i, points + 3 * i);
        affine_apply(map, 1, points + 3 * i);
        weights[i] = spline->net[i][3];
    }
    const basis_t *r = &spline->basis[0], *s = &spline->basis[1];
    *data = (nurbs_data_t){{r->degree, s->degree}, {r->size, s->size}, {r->knots, s->knots}, points, weights};
    return RM_OK;
}

rm_status_t spline_repeat(pool_t *pool, const surface_t *spline, int d, surface_t *twice) {
    const surface_t once = *spline;
    const basis_t *basis = &once.basis[d];
    const int last = basis->size - 1;
    double *knots;
    NEW(pool, knots, 2 * last + basis->degree + 2);
    for (int i = 0; i <= 2 * last + basis->degree + 1; i++)
        knots[i] = i <= last + basis->degree ? basis->knots[i] : basis->knots[i - last] + basis_range(basis);
    *twice = once;
    TRY(basis_create(pool, basis->degree, 2 * last + 1, knots, &twice->basis[d]));
    CHECK(twice->basis[d].spans == 2 * basis->spans, RM_ERROR_FILE, "a knot span is too short to hold in a double");
    NEW(pool, twice->net, surface_points(twice));
    for (int i = 0; i < surface_points(twice); i++) {
        int index[2] = {i % twice->basis[0].size, i / twice->basis[0].size};
        index[d] -= index[d] > last ? last : 0;
        memcpy(twice->net[i], once.net[index[0] + index[1] * once.basis[0].size], sizeof *once.net);
    }
    return RM_OK;
}

void snap_range(const basis_t *basis, double range[2]) {
    const double rounding = 1e-6 * lesser(range[1] - range[0], basis_range(basis));
    for (int end = 0; end < 2; end++) {
        const double knot = basis->breaks[basis_nearest_break(basis, range[end])];
        range[end] =
            fabs(range[end] - knot) <= rounding ? knot : clamp(range[end], basis_start(basis), basis_end(basis));
    }
}

rm_status_t narrow_range(const basis_t *basis, double from, double to, double range[2]) {
    range[0] = from == to ? basis_start(basis) : from;
    range[1] = from == to ? basis_end(basis) : to;
    snap_range(basis, range);
    CHECK(range[1] - range[0] > 1e-12 * basis_range(basis), RM_ERROR_FILE,
          "its parameter range, %g to %g, holds no part of its knots, %g to %g", from, to, basis_start(basis),
          basis_end(basis));
    return RM_OK;
}
