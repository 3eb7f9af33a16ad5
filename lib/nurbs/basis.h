/* B-spline bases in one variable. */
#ifndef NURBS_BASIS_H
#define NURBS_BASIS_H

#include "base/pool.h"

enum {
    MAX_ORDER =
        RM_MAX_DEGREE + 2, /* functions on a knot span: a multiplier field may be one degree above the mesh */
    MAX_DERIVATIVE = 3     /* the strong form of equilibrium takes the derivative of the curvature */
};

/* A homogeneous control point (w x, w y, w z, w): the index of its weight, and the number of its values. */
enum { WEIGHT = 3, HOMOGENEOUS = 4 };

typedef struct {
    int degree, size;
    double *knots;  /* size + degree + 1 */
    int spans;      /* the knot spans of non-zero length */
    double *breaks; /* their spans + 1 ends */
    int *first;     /* the first function that lives on each */
} basis_t;

/* The degree + 1 functions that live at a point: d[i][k] is derivative k of function first + i. */
typedef struct {
    int first;
    double d[MAX_ORDER][MAX_DERIVATIVE + 1];
} basis_values_t;

/* Makes a basis on a copy of valid knots. */
rm_status_t basis_create(pool_t *pool, int degree, int size, const double *knots, basis_t *basis);
/* Makes a clamped basis in which inner break i stands repeats[i] times. That array's two ends are not read. */
rm_status_t basis_from_breaks(pool_t *pool, int degree, int spans, const double *breaks, const int *repeats,
                              basis_t *basis);
/* Makes the basis of another degree on the same spans: as smooth as can be where this one is, and C0 where it is.
 */
rm_status_t basis_with_degree(pool_t *pool, const basis_t *basis, int degree, basis_t *other);
/* Makes the least clamped basis of `degree`, which is no lower, that holds this one over an ascending range. */
rm_status_t basis_clamped(pool_t *pool, const basis_t *basis, const double range[2], int degree, basis_t *clamped);

/* Returns the span that holds t: the later one at a break, the nearest one outside. */
int basis_span(const basis_t *basis, double t);
/* Returns the index of the break nearest to t. */
int basis_nearest_break(const basis_t *basis, double t);
/* Takes the Cox-de Boor step from degree - 1 to `degree`, in place. `left` points at the span's first knot. */
void basis_raise(const double *left, int degree, double t, double *values);
/* Writes the functions of a span at t, and their derivatives up to the given order. */
void basis_eval(const basis_t *basis, int span, double t, int derivatives, basis_values_t *values);
/* Turns derivatives by t into those by x = length t. */
void basis_values_stretch(int degree, int derivatives, double length, basis_values_t *values);
/* Writes the derivatives of order `degree`, which are constant on the span, as if it had unit length. */
void basis_top_derivatives(const basis_t *basis, int span, double *values);
/* Returns the Greville point of a function: the mean of its inner knots. */
double basis_greville(const basis_t *basis, int function);

/* Returns the start of the domain. */
static inline double basis_start(const basis_t *basis) {
    return basis->breaks[0];
}

/* Returns the end of the domain. */
static inline double basis_end(const basis_t *basis) {
    return basis->breaks[basis->spans];
}

/* Returns the length of the domain. */
static inline double basis_range(const basis_t *basis) {
    return basis_end(basis) - basis_start(basis);
}

/* Returns how often an inner break stands among the knots. */
static inline int basis_repeats(const basis_t *basis, int index) {
    return basis->first[index] - basis->first[index - 1];
}

/* Returns whether one function alone lives at a break of a clamped basis: at an end, or where it is only C0. */
static inline bool basis_interpolates(const basis_t *basis, int index) {
    return index == 0 || index == basis->spans || basis_repeats(basis, index) >= basis->degree;
}

/* Returns the one function that lives at a break at which the basis interpolates. */
static inline int basis_function_at(const basis_t *basis, int index) {
    return index == basis->spans ? basis->size - 1 : basis->first[index];
}

#endif
