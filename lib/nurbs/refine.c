/* A control point is the blossom of the spline at its knots. So one routine, the blossom's weights, inserts knots
 * and clamps (the Oslo algorithm), and an average of blossoms raises the degree by one. */
#include "nurbs/refine.h"

#include "base/assert.h"

#include <string.h>

/* Control polygons over one basis. Point i of polygon k is number i * step + k * polygon_step. */
typedef struct {
    int count, step, polygon_step;
} polygon_layout_t;

/* A control point of the finer basis, as a sum over degree + 1 of the coarser one from `first` on. */
typedef struct {
    int first;
    double weights[MAX_ORDER];
} refinement_row_t;

/* Adds `factor` times the weights of the span's control points in the blossom at `degree` arguments. */
static void add_blossom(const basis_t *basis, int span, const double *arguments, double factor, double *sum) {
    const double *left = basis->knots + basis->first[span] + basis->degree;
    double weights[MAX_ORDER] = {factor};
    for (int degree = 1; degree <= basis->degree; degree++)
        basis_raise(left, degree, arguments[degree - 1], weights);
    for (int j = 0; j <= basis->degree; j++)
        sum[j] += weights[j];
}

static refinement_row_t refinement_row(const basis_t *from, const basis_t *to, int index) {
    ASSERT(to->degree == from->degree || to->degree == from->degree + 1);
    const double *inner_knots = to->knots + index + 1;
    const int span = basis_span(from, to->knots[index]);
    refinement_row_t row = {.first = from->first[span]};
    if (to->degree == from->degree) {
        add_blossom(from, span, inner_knots, 1, row.weights);
        return row;
    }
    for (int omitted = 0; omitted < to->degree; omitted++) {
        double arguments[MAX_ORDER] = {0};
        for (int k = 0; k < from->degree; k++)
            arguments[k] = inner_knots[k < omitted ? k : k + 1];
        add_blossom(from, span, arguments, 1.0 / to->degree, row.weights);
    }
    return row;
}

/* Adds the control points in the basis `to`, whose degree is the same or one higher, to `refined`. */
static void transfer(const basis_t *from, polygon_layout_t old, const double *points, const basis_t *to,
                     polygon_layout_t layout, double *refined) {
    for (int i = 0; i < to->size; i++) {
        const refinement_row_t row = refinement_row(from, to, i);
        for (int k = 0; k < layout.count; k++) {
            double *sum = refined + HOMOGENEOUS * (i * layout.step + k * layout.polygon_step);
            for (int j = 0; j <= from->degree; j++) {
                const double *point = points + HOMOGENEOUS * ((row.first + j) * old.step + k * old.polygon_step);
                for (int c = 0; c < HOMOGENEOUS; c++)
                    sum[c] += row.weights[j] * point[c];
            }
        }
    }
}

/* The basis one degree above `basis`, over the domain of `finer`. */
static rm_status_t next_degree(pool_t *pool, const basis_t *basis, const basis_t *finer, basis_t *raised) {
    const double range[2] = {basis_start(finer), basis_end(finer)};
    return basis_clamped(pool, basis, range, basis->degree + 1, raised);
}

rm_status_t refine_polygon(const basis_t *basis, const double *points, const basis_t *finer, double *refined) {
    const polygon_layout_t single = {.count = 1, .step = 1};
    SCRATCH(scratch);
    basis_t current = *basis;
    while (current.degree < finer->degree) {
        basis_t raised;
        TRY(next_degree(&scratch, &current, finer, &raised));
        double *elevated;
        NEW(&scratch, elevated, HOMOGENEOUS * raised.size);
        transfer(&current, single, points, &raised, single, elevated);
        current = raised;
        points = elevated;
    }
    memset(refined, 0, (size_t)finer->size * HOMOGENEOUS * sizeof *refined);
    transfer(&current, single, points, finer, single, refined);
    return RM_OK;
}

static polygon_layout_t net_layout(const surface_t *surface, int d) {
    const int stride[2] = {1, surface->basis[0].size};
    return (polygon_layout_t){surface->basis[1 - d].size, stride[d], stride[1 - d]};
}

static rm_status_t change_basis(pool_t *pool, int d, const basis_t *to, surface_t *surface) {
    const surface_t old = *surface;
    surface->basis[d] = *to;
    NEW(pool, surface->net, surface_points(surface));
    transfer(&old.basis[d], net_layout(&old, d), (double *)old.net, to, net_layout(surface, d),
             (double *)surface->net);
    return RM_OK;
}

static rm_status_t elevate(pool_t *pool, int d, const basis_t *finer, surface_t *surface) {
    while (surface->basis[d].degree < finer->degree) {
        basis_t raised;
        TRY(next_degree(pool, &surface->basis[d], finer, &raised));
        TRY(change_basis(pool, d, &raised, surface));
    }
    return RM_OK;
}

rm_status_t surface_refine(pool_t *pool, const surface_t *surface, const basis_t finer[2], surface_t *refined) {
    SCRATCH(scratch);
    surface_t result = *surface;
    TRY(elevate(&scratch, 0, &finer[0], &result));
    TRY(elevate(&scratch, 1, &finer[1], &result));
    TRY(change_basis(&scratch, 0, &finer[0], &result));
    TRY(change_basis(pool, 1, &finer[1], &result));
    *refined = result;
    return RM_OK;
}

rm_status_t surface_restrict(pool_t *pool, const surface_t *surface, const double domain[4], surface_t *part) {
    basis_t clamped[2];
    for (int d = 0; d < 2; d++)
        TRY(basis_clamped(pool, &surface->basis[d], domain + 2 * d, surface->basis[d].degree, &clamped[d]));
    return surface_refine(pool, surface, clamped, part);
}
