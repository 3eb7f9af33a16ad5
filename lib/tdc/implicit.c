/* The normal, the frame and the surface derivatives of an implicit surface. */
#include "tdc/implicit.h"

/* Returns how many of a, b and c are this axis. */
static inline int order_along(int axis, int a, int b, int c) {
    return (a == axis ? 1 : 0) + (b == axis ? 1 : 0) + (c == axis ? 1 : 0);
}

/* Returns the derivative of f along the axes a, b and c, any of which may be NO_DERIVATIVE. */
static double partial(const bernstein_partials_t *f, int a, int b, int c) {
    return f->d[order_along(0, a, b, c)][order_along(1, a, b, c)][order_along(2, a, b, c)];
}

/* With the gradient and the Hessian in space:
 *
 *     D_a f = e_a . grad f,    D_a D_b f = e_a . (grad grad f) e_b - H_ab n . grad f. */
void implicit_to_surface(const local_geometry_t *point, const bernstein_partials_t *f, int axis, jet_order_t order,
                         int component, jet_t *jet) {
    const double gradient[3] = {partial(f, axis, 0, NO_DERIVATIVE), partial(f, axis, 1, NO_DERIVATIVE),
                                partial(f, axis, 2, NO_DERIVATIVE)};
    jet->d[JET_VALUE][component] = partial(f, axis, NO_DERIVATIVE, NO_DERIVATIVE);
    for (int a = 0; a < 2; a++)
        jet->d[JET_D1 + a][component] = dot(point->e[a], gradient);
    for (int term = JET_D11; term < (int)order; term++) {
        const double *e_a = point->e[jet_first(term) - JET_D1];
        const double *e_b = point->e[jet_second(term) - JET_D1];
        const double H_ab = dot(e_a, point->n.d[jet_second(term)]);
        double sum = -H_ab * dot(point->n.d[JET_VALUE], gradient);
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                sum += e_a[i] * e_b[j] * partial(f, axis, i, j);
        jet->d[term][component] = sum;
    }
}

static void fill_normal(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point) {
    jet_t gradient;
    for (int k = 0; k < 3; k++)
        implicit_to_surface(point, phi, k, order, k, &gradient);
    jet_normalise(&gradient, order, &point->n);
}

void implicit_point(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point) {
    double n[3];
    cube_gradient(phi, n);
    normalise(n);
    complete_triad(n, point->e[0], point->e[1]);
    /* The first pass gives H, which the second needs. */
    fill_normal(phi, FIRST_ORDER, point);
    if (order == SECOND_ORDER)
        fill_normal(phi, SECOND_ORDER, point);
}
