/* The control nets of surfaces of revolution, ruled surfaces and extrusions. */
#include "cad/swept_surfaces.h"

#include "base/assert.h"

#include <string.h>

/* The work is mostly that of raising the degree. */
rm_status_t join_profile(pool_t *pool, reader_t *reader, const chain_t *chain, cad_curve_t *profile) {
    const double work_per_point = 20 + pow(chain_degree(chain), 4) / 10;
    TRY(reader_spend(reader, work_per_point * chain->points));
    TRY(chain_join(pool, chain, profile));
    CHECK(profile->curve.basis.spans <= RM_MAX_ELEMENTS, RM_ERROR_FILE, "its curve passes the limit of %d spans",
          RM_MAX_ELEMENTS);
    return RM_OK;
}

static rm_status_t create_surface(pool_t *pool, const basis_t *r, const basis_t *s, surface_t *surface) {
    *surface = (surface_t){.basis = {*r, *s}};
    NEW(pool, surface->net, surface_points(surface));
    return RM_OK;
}

/* A point of the profile is its foot on the axis plus a radial vector. It turns to
 * foot + cos(angle) radial + sin(angle) axis x radial. */
rm_status_t sweep_revolve(pool_t *pool, const nurbs_curve_t *profile, const revolution_axis_t *axis,
                          const nurbs_curve_t *circle, int around, surface_t *surface) {
    const basis_t *bases[2];
    bases[around] = &circle->basis;
    bases[1 - around] = &profile->basis;
    TRY(create_surface(pool, bases[0], bases[1], surface));
    const int stride[2] = {1, surface->basis[0].size};
    for (int i = 0; i < profile->basis.size; i++) {
        double foot[3], radial[3];
        nurbs_curve_control_point(profile, i, foot);
        vec_sub(foot, axis->origin, radial);
        project(axis->direction, radial);
        vec_add(-1, radial, foot);
        const double weight = profile->points[i][WEIGHT];
        for (int j = 0; j < circle->basis.size; j++) {
            const double *turn = circle->points[j];
            double *point = surface->net[i * stride[1 - around] + j * stride[around]];
            vec_scale(turn[WEIGHT], foot, point);
            vec_add(turn[0], radial, point);
            cross_add(turn[1], axis->direction, radial, point);
            vec_scale(weight, point, point);
            point[WEIGHT] = weight * turn[WEIGHT];
        }
    }
    return RM_OK;
}

/* Makes the surface that is linear in s, over the range, between two curves in one basis. */
static rm_status_t join_rows(pool_t *pool, const nurbs_curve_t rows[2], const double range[2], surface_t *surface) {
    const int size = rows[0].basis.size;
    ASSERT(rows[1].basis.size == size);
    basis_t across;
    TRY(basis_from_breaks(pool, 1, 1, range, NULL, &across));
    TRY(create_surface(pool, &rows[0].basis, &across, surface));
    for (int k = 0; k < 2; k++)
        memcpy(surface->net + k * size, rows[k].points, (size_t)size * sizeof *surface->net);
    return RM_OK;
}

/* Moves each knot onto one of `other` that is so near that the curve changes by under FIT_TOLERANCE. */
static rm_status_t share_knots(pool_t *pool, const basis_t *other, basis_t *basis) {
    double *knots;
    COPY(pool, knots, basis->knots, basis->size + basis->degree + 1);
    for (int i = 1; i < basis->spans; i++) {
        const double own = basis->breaks[i];
        const double nearest = other->breaks[basis_nearest_break(other, own)];
        const double shorter_span = lesser(basis->breaks[i + 1] - own, own - basis->breaks[i - 1]);
        if (fabs(nearest - own) < FIT_TOLERANCE * shorter_span)
            for (int k = 0; k < basis_repeats(basis, i); k++)
                knots[basis->first[i] + basis->degree - k] = nearest;
    }
    return basis_create(pool, basis->degree, basis->size, knots, basis);
}

/* Makes the smallest basis that holds two bases over [0, 1]. */
static rm_status_t common_basis(pool_t *pool, const basis_t *const bases[2], basis_t *common) {
    const int degree = max_int(bases[0]->degree, bases[1]->degree);
    double *breaks;
    int *repeats;
    NEW(pool, breaks, bases[0]->spans + bases[1]->spans);
    NEW(pool, repeats, bases[0]->spans + bases[1]->spans);
    int spans = 0;
    int next[2] = {1, 1};
    while (breaks[spans] < 1) {
        spans++;
        breaks[spans] = lesser(bases[0]->breaks[next[0]], bases[1]->breaks[next[1]]);
        for (int k = 0; k < 2; k++) {
            if (next[k] == bases[k]->spans || bases[k]->breaks[next[k]] != breaks[spans])
                continue;
            repeats[spans] = max_int(repeats[spans], basis_repeats(bases[k], next[k]) + degree - bases[k]->degree);
            next[k]++;
        }
    }
    return basis_from_breaks(pool, degree, spans, breaks, repeats, common);
}

rm_status_t sweep_rule(pool_t *pool, const nurbs_curve_t *first, const nurbs_curve_t *second, surface_t *surface) {
    nurbs_curve_t moved = *second;
    TRY(share_knots(pool, &first->basis, &moved.basis));
    basis_t common;
    TRY(common_basis(pool, (const basis_t *const[2]){&first->basis, &moved.basis}, &common));
    nurbs_curve_t rows[2];
    TRY(nurbs_curve_refine(pool, first, &common, &rows[0]));
    TRY(nurbs_curve_refine(pool, &moved, &common, &rows[1]));
    return join_rows(pool, rows, (const double[2]){0, 1}, surface);
}

rm_status_t sweep_extrude(pool_t *pool, const nurbs_curve_t *curve, const double offset[3], const double range[2],
                          surface_t *surface) {
    TRY(join_rows(pool, (const nurbs_curve_t[2]){*curve, *curve}, range, surface));
    for (int row = 0; row < 2; row++)
        for (int i = 0; i < curve->basis.size; i++) {
            double *point = surface->net[row * curve->basis.size + i];
            vec_add(range[row] * point[WEIGHT], offset, point);
        }
    return RM_OK;
}
