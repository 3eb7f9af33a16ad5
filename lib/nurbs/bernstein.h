/* Polynomials on the unit cube, in Bernstein form with x fastest. */
#ifndef NURBS_BERNSTEIN_H
#define NURBS_BERNSTEIN_H

#include "nurbs/basis.h"

/* The most coefficients along one axis, and in all. */
enum { MAX_CUBE_ORDER = 8, MAX_CUBE = MAX_CUBE_ORDER * MAX_CUBE_ORDER * MAX_CUBE_ORDER };

/* d[i][j][k] is the derivative of order i along x, j along y and k along z. */
typedef struct {
    double d[MAX_DERIVATIVE + 1][MAX_DERIVATIVE + 1][MAX_DERIVATIVE + 1];
} bernstein_partials_t;

/* Writes the first derivatives. */
static inline void cube_gradient(const bernstein_partials_t *partials, double gradient[3]) {
    gradient[0] = partials->d[1][0][0];
    gradient[1] = partials->d[0][1][0];
    gradient[2] = partials->d[0][0][1];
}

/* Returns the number of coefficients. */
static inline int cube_size(int degree) {
    return (degree + 1) * (degree + 1) * (degree + 1);
}

/* Returns the distance between coefficients that are neighbours along an axis. */
static inline int cube_stride(int degree, int axis) {
    if (axis == 0)
        return 1;
    return axis == 1 ? degree + 1 : (degree + 1) * (degree + 1);
}

/* Writes the Bernstein polynomials at t, and their derivatives up to `order`. */
void bernstein_values(int degree, double t, int order, basis_values_t *values);
/* Returns the value at t of a polynomial in one variable. */
double bernstein_sum(int degree, const double *coefficients, double t);
/* Writes where a polynomial changes sign between 0 and 1, in ascending order. Returns how often: `degree` at most.
 */
int bernstein_roots(int degree, const double *coefficients, double *roots);

/* Writes the derivatives up to a total order, of any tensor product of three bases of one degree. */
void cube_eval(int degree, const double *coefficients, const basis_values_t along[3], int order,
               bernstein_partials_t *partials);
/* Writes a lower and an upper bound on the polynomial. */
void cube_range(int degree, const double *coefficients, double range[2]);
/* Writes a lower and an upper bound on its derivative along an axis. */
void cube_slope_range(int degree, const double *coefficients, int axis, double range[2]);
/* Restricts the polynomial, in place, to the lower or the upper half along an axis. */
void cube_halve(int degree, int axis, int upper, double *coefficients);
/* Writes the polynomial on a plane, as out[i][j] with i along axis a and j along axis k. The basis of the third
 * axis has the values `at` there. */
void cube_slice(int degree, const double *coefficients, int a, int k, const basis_values_t *at,
                double out[][MAX_CUBE_ORDER]);

#endif
