/* Polynomials on the unit cube, in Bernstein form with x fastest. */
#ifndef NURBS_BERNSTEIN_H
#define NURBS_BERNSTEIN_H

#include "nurbs/basis.h"

enum { MAX_CUBE_ORDER = 8, MAX_CUBE = MAX_CUBE_ORDER * MAX_CUBE_ORDER * MAX_CUBE_ORDER };

/* d[i][j][k] is the derivative of order i along x, j along y and k along z. */
typedef struct {
    double d[MAX_DERIVATIVE + 1][MAX_DERIVATIVE + 1][MAX_DERIVATIVE + 1];
} bernstein_partials_t;

static inline void cube_gradient(const bernstein_partials_t *partials, double gradient[3]) {
    gradient[0] = partials->d[1][0][0];
    gradient[1] = partials->d[0][1][0];
    gradient[2] = partials->d[0][0][1];
}

static inline int cube_size(int degree) {
    return (degree + 1) * (degree + 1) * (degree + 1);
}

static inline int cube_stride(int degree, int axis) {
    return axis == 0 ? 1 : axis == 1 ? degree + 1 : (degree + 1) * (degree + 1);
}

/* Derivatives up to `order` of the Bernstein polynomials. */
void bernstein_values(int degree, double t, int order, basis_values_t *values);
double bernstein_sum(int degree, const double *coefficients, double t);
/* Appends, in ascending order, where it changes sign between 0 and 1: `degree` places at most. */
int bernstein_roots(int degree, const double *coefficients, double *roots);

/* Up to a total order, of any tensor product of three bases of one degree. */
void cube_eval(int degree, const double *coefficients, const basis_values_t along[3], int order,
               bernstein_partials_t *partials);
/* Bounds on the polynomial, or with an axis on its derivative along that. */
void cube_range(int degree, const double *coefficients, double range[2]);
void cube_slope_range(int degree, const double *coefficients, int axis, double range[2]);
/* Restricts it, in place, to the lower or the upper half along an axis. */
void cube_halve(int degree, int axis, int upper, double *coefficients);
/* Sums out one axis at t, and leaves out[a][k] over the two others, which are given. */
void cube_slice(int degree, const double *coefficients, int a, int k, const basis_values_t *at,
                double out[][MAX_CUBE_ORDER]);

#endif
