#include "tdc/implicit.h"

/* Along up to three axes; -1 stands for none. */
static double partial(const bernstein_partials_t *f, int a, int b, int c) {
    return f->d[(a == 0) + (b == 0) + (c == 0)][(a == 1) + (b == 1) + (c == 1)][(a == 2) + (b == 2) + (c == 2)];
}

/* D_a f = e_a . grad f, and D_a D_b f = e_a . (grad grad f) . e_b - H_ab n . grad f. */
void implicit_to_surface(const local_geometry_t *point, const bernstein_partials_t *f, int axis, jet_order_t order,
                         int component, jet_t *jet) {
    const double gradient[3] = {partial(f, axis, 0, -1), partial(f, axis, 1, -1), partial(f, axis, 2, -1)};
    jet->d[JET_VALUE][component] = partial(f, axis, -1, -1);
    for (int a = 0; a < 2; a++)
        jet->d[JET_D1 + a][component] = dot(point->e[a], gradient);
    for (int term = JET_D11; term < (int)order; term++) {
        const double *a = point->e[jet_first(term) - JET_D1], *b = point->e[jet_second(term) - JET_D1];
        jet->d[term][component] = -dot(a, point->n.d[jet_second(term)]) * dot(point->n.d[JET_VALUE], gradient);
        for (int k = 0; k < 9; k++)
            jet->d[term][component] += a[k / 3] * b[k % 3] * partial(f, axis, k / 3, k % 3);
    }
}

static void fill_normal(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point) {
    jet_t gradient;
    for (int k = 0; k < 3; k++)
        implicit_to_surface(point, phi, k, order, k, &gradient);
    jet_normalise(&gradient, order, &point->n);
}

/* n = grad phi / |grad phi|, so phi need not be a distance. */
void implicit_point(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point) {
    double n[3];
    cube_gradient(phi, n);
    normalise(n);
    complete_triad(n, point->e[0], point->e[1]);
    fill_normal(phi, FIRST_ORDER, point);
    if (order == SECOND_ORDER)
        fill_normal(phi, SECOND_ORDER, point);
}
