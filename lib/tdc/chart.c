/* The normal, the frame and the surface derivatives of a parametrised surface. */
#include "tdc/chart.h"

void partials_jet(const partials_t *x, jet_order_t order, jet_t *jet) {
    for (int i = 0; i < (int)order; i++)
        vec_copy(x->d[i], jet->d[i]);
}

void partials_base_vector(const partials_t *x, int direction, jet_order_t order, jet_t *jet) {
    static const int terms[2][SECOND_ORDER] = {{D_R, D_RR, D_RS, D_RRR, D_RRS, D_RSS},
                                               {D_S, D_RS, D_SS, D_RRS, D_RSS, D_SSS}};
    for (int i = 0; i < (int)order; i++)
        vec_copy(x->d[terms[direction][i]], jet->d[i]);
}

/* Leibniz's rule for f = W q gives the quotient q term by term:
 *
 *     q_a = (f_a - W_a q) / W,    q_ab = (f_ab - W_ab q - W_a q_b - W_b q_a) / W. */
void partials_divide(const partials_t *x, jet_order_t order, jet_t *jet) {
    for (int i = 0; i < (int)order; i++) {
        if (i > JET_VALUE)
            vec_add(-x->d[i][WEIGHT], jet->d[JET_VALUE], jet->d[i]);
        if (i >= JET_D11) {
            const int a = jet_first(i);
            const int b = jet_second(i);
            vec_add(-x->d[a][WEIGHT], jet->d[b], jet->d[i]);
            vec_add(-x->d[b][WEIGHT], jet->d[a], jet->d[i]);
        }
        vec_scale(1 / x->d[D_0][WEIGHT], jet->d[i], jet->d[i]);
    }
}

/* With R = chart->rate, and i and j summed over r and s:
 *
 *     D_a f = R_ai f_i,    D_a D_b f = R_ai R_bj (f_ij - x_ij . grad f). */
void chart_to_surface(const chart_t *chart, jet_order_t order, jet_t *jet) {
    for (int k = 0; k < 3; k++) {
        const double f_r = jet->d[JET_D1][k];
        const double f_s = jet->d[JET_D2][k];
        for (int a = 0; a < 2; a++)
            jet->d[JET_D1 + a][k] = chart->rate[a][0] * f_r + chart->rate[a][1] * f_s;
        if (order == FIRST_ORDER)
            continue;
        double covariant[3]; /* rr, rs and ss */
        for (int i = 0; i < 3; i++)
            covariant[i] = jet->d[JET_D11 + i][k] - chart->christoffel[i][0] * jet->d[JET_D1][k] -
                           chart->christoffel[i][1] * jet->d[JET_D2][k];
        for (int term = JET_D11; term <= JET_D22; term++) {
            const double *a = chart->rate[jet_first(term) - JET_D1];
            const double *b = chart->rate[jet_second(term) - JET_D1];
            jet->d[term][k] = a[0] * b[0] * covariant[0] + (a[0] * b[1] + a[1] * b[0]) * covariant[1] +
                              a[1] * b[1] * covariant[2];
        }
    }
}

/* It is inlined once for each order, so that the loops over the jets unroll. */
static inline __attribute__((always_inline)) void fill_point(const partials_t *x, jet_order_t order, chart_t *chart,
                                                             local_geometry_t *point) {
    /* n = x_r x x_s / |x_r x x_s|, or the opposite on a patch that is turned over. */
    const bool turned = x->sense < 0;
    jet_t x_r, x_s, area;
    partials_base_vector(x, 0, order, &x_r);
    partials_base_vector(x, 1, order, &x_s);
    jet_cross(turned ? &x_s : &x_r, turned ? &x_r : &x_s, order, &area);
    chart->jacobian = jet_normalise(&area, order, &point->n);

    /* e_1 runs along x_r. That makes J triangular in the frame, and J G^-1 is its inverse, transposed. */
    vec_copy(x->d[D_0], point->x);
    vec_copy(x->d[D_R], point->e[0]);
    const double length = normalise(point->e[0]);
    cross(point->n.d[JET_VALUE], point->e[0], point->e[1]);
    chart->rate[0][0] = 1 / length;
    chart->rate[0][1] = 0;
    chart->rate[1][0] = -x->sense * dot(x->d[D_S], point->e[0]) / chart->jacobian;
    chart->rate[1][1] = x->sense * length / chart->jacobian;

    if (order == SECOND_ORDER)
        for (int i = 0; i < 3; i++)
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

/* Replaces a quantity's components along e_1 and e_2 by those in the turned frame. */
static void turn_pair(const double turn[2], double *first, double *second) {
    const double along = turn[0] * *first + turn[1] * *second;
    *second = turn[0] * *second - turn[1] * *first;
    *first = along;
}

void chart_turn_frame(const double tangent[3], chart_t *chart, local_geometry_t *point) {
    double turn[3] = {dot(tangent, point->e[0]), dot(tangent, point->e[1]), 0}; /* the cosine and the sine */
    if (normalise(turn) == 0)
        return;
    for (int k = 0; k < 3; k++) {
        turn_pair(turn, &point->e[0][k], &point->e[1][k]);
        turn_pair(turn, &point->n.d[JET_D1][k], &point->n.d[JET_D2][k]);
    }
    for (int i = 0; i < 2; i++)
        turn_pair(turn, &chart->rate[0][i], &chart->rate[1][i]);
}
