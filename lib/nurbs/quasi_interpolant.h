/* A spline quasi-interpolant on even cells. It reproduces polynomials of its degree, and each cell's part of it
 * needs only the samples near that cell, all within the range. */
#ifndef NURBS_QUASI_INTERPOLANT_H
#define NURBS_QUASI_INTERPOLANT_H

#include "base/pool.h"
#include "nurbs/bernstein.h"

/* The most samples of a stencil. At two to a cell they are about three times the order. */
enum { MAX_STENCIL = 4 * MAX_CUBE_ORDER };

/* From `count` samples, from `first` on, to the Bernstein coefficients of one cell. */
typedef struct {
    int first, count;
    double weight[MAX_CUBE_ORDER][MAX_STENCIL];
} stencil_t;

typedef struct {
    int intervals; /* between the samples, over all cells */
    stencil_t *stencils;
} quasi_axis_t;

/* Makes the stencil of each cell along one axis, and chooses how many samples that axis has. */
rm_status_t quasi_axis_create(pool_t *pool, int degree, int cells, quasi_axis_t *axis);
/* Writes the Bernstein coefficients of a cell from its three stencils. Their samples start at `samples`, and have
 * these strides. */
void quasi_apply(int degree, const stencil_t *const stencils[3], const double *samples, const int stride[3],
                 double *coefficients);

#endif
