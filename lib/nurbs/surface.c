/* Evaluating NURBS surfaces by sum factorisation: along s first, then along r, and then the quotient rule. */
#include "nurbs/surface.h"

#include "base/assert.h"
#include "base/lanes.h"

#include <string.h>

/* In sizes of the surface: a centre this close to the world's origin costs no digits. Nothing is shifted then, so
 * that an edge in a coordinate plane stays exactly there. */
static const double NEAR_ORIGIN = 2;
/* The Jacobian over the sum of the tangents' squares is 1/2 on a square. Above a tenth of that, a point is no pole.
 */
static const double WELL_SHAPED = 0.05;

rm_status_t surface_copy(pool_t *pool, const surface_t *surface, surface_t *copy) {
    *copy = *surface;
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &surface->basis[d];
        TRY(basis_create(pool, basis->degree, basis->size, basis->knots, &copy->basis[d]));
    }
    COPY(pool, copy->net, surface->net, surface_points(surface));
    return RM_OK;
}

void surface_control_point(const surface_t *surface, int index, double x[3]) {
    for (int k = 0; k < 3; k++)
        x[k] = surface->origin[k] + surface->net[index][k] / surface->net[index][WEIGHT];
}

box_t surface_box(const surface_t *surface) {
    box_t box = box_empty();
    for (int i = 0; i < surface_points(surface); i++) {
        double x[3];
        surface_control_point(surface, i, x);
        box_include(&box, x);
    }
    return box;
}

void surface_homogenise(surface_t *surface) {
    box_t box = box_empty();
    double heaviest = 0;
    for (int i = 0; i < surface_points(surface); i++) {
        box_include(&box, surface->net[i]);
        heaviest = greater(heaviest, surface->net[i][WEIGHT]);
    }
    box_centre(&box, surface->origin);
    for (int k = 0; k < 3; k++)
        if (fabs(surface->origin[k]) <= NEAR_ORIGIN * box_size(&box))
            surface->origin[k] = 0;
    for (int i = 0; i < surface_points(surface); i++) {
        double *point = surface->net[i];
        point[WEIGHT] /= heaviest;
        vec_sub(point, surface->origin, point);
        vec_scale(point[WEIGHT], point, point);
    }
}

location_t surface_location(const surface_t *surface, const double param[2]) {
    return (location_t){
        .span = {basis_span(&surface->basis[0], param[0]), basis_span(&surface->basis[1], param[1])},
        .param = {param[0], param[1]}};
}

location_t surface_location_beside(const surface_t *surface, const double param[2], const int side[2]) {
    location_t location = surface_location(surface, param);
    for (int d = 0; d < 2; d++)
        if (side[d] < 0 && location.span[d] > 0 && param[d] == surface->basis[d].breaks[location.span[d]])
            location.span[d]--;
    return location;
}

location_t surface_location_from(const surface_t *surface, const surface_t *other, const location_t *location) {
    int side[2];
    for (int d = 0; d < 2; d++)
        side[d] = location->param[d] > other->basis[d].breaks[location->span[d]] ? -1 : 1;
    location_t same = surface_location_beside(surface, location->param, side);
    same.trim_length = location->trim_length;
    return same;
}

/* Inlined for each constant order, so that each control point is read once for all derivatives. */
INLINE void slice_order(const surface_t *surface, int first_r, const basis_values_t *along_s, int order,
                        slice_t *slice) {
    const int stride = surface->basis[0].size;
    for (int i = 0; i <= surface->basis[0].degree; i++) {
        double sum[MAX_DERIVATIVE + 1][HOMOGENEOUS] = {{0}};
        for (int j = 0; j <= surface->basis[1].degree; j++) {
            const double *point = surface->net[(along_s->first + j) * stride + first_r + i];
            for (int k = 0; k <= order; k++)
                for (int c = 0; c < HOMOGENEOUS; c++)
                    sum[k][c] += along_s->d[j][k] * point[c];
        }
        for (int k = 0; k <= order; k++)
            memcpy(slice->d[k][i], sum[k], sizeof sum[k]);
    }
}

void surface_slice(const surface_t *surface, int first_r, const basis_values_t *along_s, int order,
                   slice_t *slice) {
    ASSERT(order >= 0 && order <= MAX_DERIVATIVE);
    if (order == 0)
        slice_order(surface, first_r, along_s, 0, slice);
    else if (order == 1)
        slice_order(surface, first_r, along_s, 1, slice);
    else if (order == 2)
        slice_order(surface, first_r, along_s, 2, slice);
    else
        slice_order(surface, first_r, along_s, MAX_DERIVATIVE, slice);
}

static int partial_index(int in_r, int in_s) {
    return partials_up_to(in_r + in_s - 1) + in_s;
}

/* Leibniz's rule for x = (w x) / w, one partial at a time, in place. */
INLINE void divide_by_weight(int in_r, int in_s, double inverse, partials_t *partials) {
    static const double binomial[4][4] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    double *x = partials->d[partial_index(in_r, in_s)];
#pragma GCC unroll 4
    for (int i = 0; i <= in_r; i++)
#pragma GCC unroll 4
        for (int j = 0; j <= in_s; j++)
            if (i + j > 0)
                vec_add(-binomial[in_r][i] * binomial[in_s][j] * partials->d[partial_index(i, j)][WEIGHT],
                        partials->d[partial_index(in_r - i, in_s - j)], x);
    vec_scale(inverse, x, x);
}

/* Inlined for each constant order, so that the loops over partials unroll. */
INLINE void eval_order(int degree, const slice_t *slice, const basis_values_t *along_r, int order,
                       partials_t *partials) {
    double inverse = 0;
#pragma GCC unroll 4
    for (int total = 0; total <= order; total++)
#pragma GCC unroll 4
        for (int in_s = 0; in_s <= total; in_s++) {
            double sum[HOMOGENEOUS] = {0};
            for (int i = 0; i <= degree; i++)
                for (int c = 0; c < HOMOGENEOUS; c++)
                    sum[c] += along_r->d[i][total - in_s] * slice->d[in_s][i][c];
            memcpy(partials->d[partial_index(total - in_s, in_s)], sum, sizeof sum);
            if (total == 0)
                inverse = 1 / sum[WEIGHT];
            divide_by_weight(total - in_s, in_s, inverse, partials);
        }
}

void surface_eval_slice(const surface_t *surface, const slice_t *slice, const basis_values_t *along_r, int order,
                        partials_t *partials) {
    ASSERT(order >= 0 && order <= MAX_DERIVATIVE);
    const int degree = surface->basis[0].degree;
    if (order == 0)
        eval_order(degree, slice, along_r, 0, partials);
    else if (order == 1)
        eval_order(degree, slice, along_r, 1, partials);
    else if (order == 2)
        eval_order(degree, slice, along_r, 2, partials);
    else if (order == 3)
        eval_order(degree, slice, along_r, 3, partials);
    vec_add(1, surface->origin, partials->d[D_0]);
    partials->sense = surface->flipped ? -1 : 1;
}

void surface_eval(const surface_t *surface, const location_t *location, int order, partials_t *partials) {
    basis_values_t along[2];
    slice_t slice;
    for (int d = 0; d < 2; d++)
        basis_eval(&surface->basis[d], location->span[d], location->param[d], order, &along[d]);
    surface_slice(surface, along[0].first, &along[1], order, &slice);
    surface_eval_slice(surface, &slice, &along[0], order, partials);
}

double partials_normal(const partials_t *partials, double normal[3]) {
    cross(partials->d[D_R], partials->d[D_S], normal);
    vec_scale(partials->sense, normal, normal);
    return normalise(normal);
}

/* The test is against the span's own centre, as a long thin patch is no pole. Most points pass a cheaper one. */
static bool degenerates(const surface_t *surface, const location_t *location, const partials_t *at, double depth) {
    double normal[3];
    const double jacobian = partials_normal(at, normal);
    const double along_r = norm(at->d[D_R]) * basis_range(&surface->basis[0]);
    const double along_s = norm(at->d[D_S]) * basis_range(&surface->basis[1]);
    if (jacobian * basis_range(&surface->basis[0]) * basis_range(&surface->basis[1]) >
        WELL_SHAPED * (along_r * along_r + along_s * along_s))
        return false;
    location_t centre = *location;
    partials_t there;
    for (int d = 0; d < 2; d++)
        centre.param[d] = lerp(surface->basis[d].breaks + location->span[d], 0.5);
    surface_eval(surface, &centre, 1, &there);
    return jacobian <= depth * partials_normal(&there, normal);
}

location_t surface_eval_regular(const surface_t *surface, const location_t *location, int order, double depth,
                                partials_t *at) {
    surface_eval(surface, location, order, at);
    location_t inner = *location;
    for (int d = 0; d < 2; d++) {
        const double *span = surface->basis[d].breaks + location->span[d];
        inner.param[d] = clamp(location->param[d], lerp(span, depth), lerp(span, 1 - depth));
    }
    if (same_location(&inner, location) || !degenerates(surface, location, at, depth))
        return *location;
    double x[3];
    vec_copy(at->d[D_0], x);
    surface_eval(surface, &inner, order, at);
    vec_copy(x, at->d[D_0]);
    return inner;
}
