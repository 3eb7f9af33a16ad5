#include "tdc/chart.h"

void partials_jet(const partials_t *x, jet_order_t order, jet_t *jet) {
    for (int i = 0; i < (int)order; i++)
        vec_copy(x->d[i], jet->d[i]);
}

void partials_base_vector(const partials_t *x, int direction, jet_order_t order, jet_t *jet) {
    static const int along_r[SECOND_ORDER] = {D_R, D_RR, D_RS, D_RRR, D_RRS, D_RSS};
    for (int i = 0; i < (int)order; i++)
        vec_copy(x->d[along_r[i] + direction], jet->d[i]);
}

void partials_divide(const partials_t *x, jet_order_t order, jet_t *jet) {
    for (int i = 0; i < (int)order; i++) {
        if (i > JET_VALUE)
            vec_add(-x->d[i][3], jet->d[JET_VALUE], jet->d[i]);
        if (i >= JET_D11) {
            const int a = jet_first(i), b = jet_second(i);
            vec_add(-x->d[a][3], jet->d[b], jet->d[i]);
            vec_add(-x->d[b][3], jet->d[a], jet->d[i]);
        }
        vec_scale(1 / x->d[D_0][3], jet->d[i], jet->d[i]);
    }
}

void chart_to_surface(const chart_t *chart, jet_order_t order, jet_t *jet) {
    for (int k = 0; k < 3; k++) {
        const double along_r = jet->d[JET_D1][k], along_s = jet->d[JET_D2][k];
        for (int a = 0; a < 2; a++)
            jet->d[JET_D1 + a][k] = chart->rate[a][0] * along_r + chart->rate[a][1] * along_s;
        if (order == FIRST_ORDER)
            continue;
        double covariant[3];
        for (int i = 0; i < 3; i++)
            covariant[i] = jet->d[JET_D11 + i][k] - chart->christoffel[i][0] * jet->d[JET_D1][k] -
                           chart->christoffel[i][1] * jet->d[JET_D2][k];
        for (int i = 0; i < 3; i++) {
            const double *a = chart->rate[i == 2], *b = chart->rate[i > 0];
            jet->d[JET_D11 + i][k] = a[0] * b[0] * covariant[0] + (a[0] * b[1] + a[1] * b[0]) * covariant[1] +
                                     a[1] * b[1] * covariant[2];
        }
    }
}

static inline __attribute__((always_inline)) void fill_point(const partials_t *x, jet_order_t order, chart_t *chart,
                                                             local_geometry_t *point) {
    jet_t base[2], area;
    partials_base_vector(x, 0, order, &base[0]);
    partials_base_vector(x, 1, order, &base[1]);
    jet_cross(&base[x->sense < 0], &base[x->sense > 0], order, &area);
    chart->jacobian = jet_normalise(&area, order, &point->n);
    vec_copy(x->d[D_0], point->x);
    vec_copy(x->d[D_R], point->e[0]);
    const double length = normalise(point->e[0]);
    cross(point->n.d[JET_VALUE], point->e[0], point->e[1]);
    chart->rate[0][0] = 1 / length;
    chart->rate[0][1] = 0;
    chart->rate[1][0] = -x->sense * dot(x->d[D_S], point->e[0]) / chart->jacobian;
    chart->rate[1][1] = x->sense * length / chart->jacobian;
    for (int i = 0; i < 3 && order == SECOND_ORDER; i++)
        for (int a = 0; a < 2; a++)
            chart->christoffel[i][a] = dot(x->d[D_RR + i], point->e[a]);
    chart_to_surface(chart, order, &point->n);
}

void chart_point(const partials_t *x, jet_order_t order, chart_t *chart, local_geometry_t *point) {
    if (order == FIRST_ORDER)
        fill_point(x, FIRST_ORDER, chart, point);
    else
        fill_point(x, SECOND_ORDER, chart, point);
}
