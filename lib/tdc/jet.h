/* Jets: a vector field at a point, with its derivatives along two directions.
 *
 * On the surface the directions are an orthonormal frame e_1, e_2, so that D_a u = grad_dir(u) . e_a, and the
 * second derivatives are the covariant Hessian of each Cartesian component. Leibniz's rule holds for those as it
 * does for partial derivatives, so the products below serve both. */
#ifndef TDC_JET_H
#define TDC_JET_H

#include "base/vec.h"

/* D_a D_b stands at JET_D11 + a + b, with a and b from 0. */
enum { JET_VALUE, JET_D1, JET_D2, JET_D11, JET_D12, JET_D22 };

/* How many terms of a jet are in use. */
typedef enum { FIRST_ORDER = 3, SECOND_ORDER = 6 } jet_order_t;

typedef struct {
    double d[SECOND_ORDER][3];
} jet_t;

/* Returns the term D_a of the second derivative D_a D_b. */
static inline int jet_first(int term) {
    return term == JET_D22 ? JET_D2 : JET_D1;
}

/* Returns the term D_b of the second derivative D_a D_b. */
static inline int jet_second(int term) {
    return term == JET_D11 ? JET_D1 : JET_D2;
}

/* Writes the jet of p = f x g:
 *
 *     p_a = f_a x g + f x g_a,    p_ab = f_ab x g + f x g_ab + f_a x g_b + f_b x g_a. */
static inline void jet_cross(const jet_t *f, const jet_t *g, jet_order_t order, jet_t *product) {
    for (int i = 0; i < (int)order; i++) {
        cross(f->d[i], g->d[JET_VALUE], product->d[i]);
        if (i > JET_VALUE)
            cross_add(1, f->d[JET_VALUE], g->d[i], product->d[i]);
    }
    for (int i = JET_D11; i < (int)order; i++) {
        const int a = jet_first(i);
        const int b = jet_second(i);
        cross_add(1, f->d[a], g->d[b], product->d[i]);
        cross_add(1, f->d[b], g->d[a], product->d[i]);
    }
}

/* Writes the jet of n = f / |f|, and returns |f|. With P = I - n (x) n:
 *
 *     n_a = P f_a / |f|,    n_ab = (P f_ab - (n . f_a) n_b - (n . f_b) n_a) / |f| - (n_a . n_b) n. */
static inline double jet_normalise(const jet_t *f, jet_order_t order, jet_t *unit) {
    vec_copy(f->d[JET_VALUE], unit->d[JET_VALUE]);
    const double length = normalise(unit->d[JET_VALUE]);
    const double inverse = 1 / length;
    const double *n = unit->d[JET_VALUE];
    for (int i = JET_D1; i < (int)order; i++) {
        vec_scale(inverse, f->d[i], unit->d[i]);
        project(n, unit->d[i]);
    }
    for (int i = JET_D11; i < (int)order; i++) {
        const int a = jet_first(i);
        const int b = jet_second(i);
        vec_add(-inverse * dot(n, f->d[a]), unit->d[b], unit->d[i]);
        vec_add(-inverse * dot(n, f->d[b]), unit->d[a], unit->d[i]);
        vec_add(-dot(unit->d[a], unit->d[b]), n, unit->d[i]);
    }
    return length;
}

#endif
