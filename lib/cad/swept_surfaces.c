#include "cad/swept_surfaces.h"

#include <string.h>

static rm_status_t create_surface(pool_t *pool, const basis_t *r, const basis_t *s, surface_t *surface) {
    *surface = (surface_t){.basis = {*r, *s}};
    NEW(pool, surface->net, surface_points(surface));
    return RM_OK;
}

rm_status_t sweep_revolve(pool_t *pool, const curve_t *profile, const double origin[3], const double axis[3],
                          const curve_t *circle, int around, surface_t *surface) {
    TRY(create_surface(pool, (around ? profile : circle)->basis, (around ? circle : profile)->basis, surface));
    const int stride[2] = {1, surface->basis[0].size};
    for (int i = 0; i < profile->basis[0].size; i++) {
        double foot[3], radial[3];
        surface_control_point(profile, i, foot);
        vec_sub(foot, origin, radial);
        project(axis, radial);
        vec_add(-1, radial, foot);
        for (int j = 0; j < circle->basis[0].size; j++) {
            double *point = surface->net[i * stride[1 - around] + j * stride[around]];
            vec_scale(circle->net[j][3], foot, point);
            vec_add(circle->net[j][0], radial, point);
            cross_add(circle->net[j][1], axis, radial, point);
            vec_scale(profile->net[i][3], point, point);
            point[3] = profile->net[i][3] * circle->net[j][3];
        }
    }
    return RM_OK;
}

/* Of two curves in one basis. */
static rm_status_t join_rows(pool_t *pool, const curve_t rows[2], const double range[2], surface_t *surface) {
    basis_t across;
    const int size = rows[0].basis[0].size;
    TRY(basis_from_breaks(pool, 1, 1, range, NULL, &across));
    TRY(create_surface(pool, rows[0].basis, &across, surface));
    for (int k = 0; k < 2; k++)
        memcpy(surface->net + k * size, rows[k].net, (size_t)size * sizeof *surface->net);
    return RM_OK;
}

/* Moves each knot onto one of `other` that it misses only by a file's rounding. */
static rm_status_t share_knots(pool_t *pool, const basis_t *other, basis_t *basis) {
    double *knots;
    COPY(pool, knots, basis->knots, basis->size + basis->degree + 1);
    for (int i = 1; i < basis->spans; i++) {
        const double *own = basis->breaks + i, near = other->breaks[basis_nearest_break(other, *own)];
        for (int k = 0; k < basis_repeats(basis, i); k++)
            if (fabs(near - *own) < 1e-7 * lesser(own[1] - own[0], own[0] - own[-1]))
                knots[basis->first[i] + basis->degree - k] = near;
    }
    return basis_create(pool, basis->degree, basis->size, knots, basis);
}

static rm_status_t common_basis(pool_t *pool, const basis_t *const bases[2], basis_t *common) {
    const int degree = max_int(bases[0]->degree, bases[1]->degree);
    double *breaks;
    int *repeats, spans = 0;
    NEW(pool, breaks, bases[0]->spans + bases[1]->spans);
    NEW(pool, repeats, bases[0]->spans + bases[1]->spans);
    for (int next[2] = {1, 1}; breaks[spans] < 1;) {
        breaks[++spans] = lesser(bases[0]->breaks[next[0]], bases[1]->breaks[next[1]]);
        for (int k = 0; k < 2; k++)
            if (next[k] < bases[k]->spans && bases[k]->breaks[next[k]] == breaks[spans])
                repeats[spans] =
                    max_int(repeats[spans], basis_repeats(bases[k], next[k]++) + degree - bases[k]->degree);
    }
    return basis_from_breaks(pool, degree, spans, breaks, repeats, common);
}

rm_status_t sweep_rule(pool_t *pool, const curve_t rails[2], surface_t *surface) {
    curve_t second = rails[1], rows[2];
    basis_t common;
    TRY(share_knots(pool, rails[0].basis, second.basis));
    TRY(common_basis(pool, (const basis_t *const[2]){rails[0].basis, second.basis}, &common));
    TRY(curve_refine(pool, &rails[0], &common, &rows[0]));
    TRY(curve_refine(pool, &second, &common, &rows[1]));
    return join_rows(pool, rows, (const double[2]){0, 1}, surface);
}

rm_status_t sweep_extrude(pool_t *pool, const curve_t *curve, const double offset[3], const double range[2],
                          surface_t *surface) {
    TRY(join_rows(pool, (const curve_t[2]){*curve, *curve}, range, surface));
    for (int i = 0; i < surface_points(surface); i++)
        vec_add(range[i / curve->basis[0].size] * surface->net[i][3], offset, surface->net[i]);
    return RM_OK;
}
