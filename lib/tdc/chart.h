/* Surface operators from a parametrisation x(r, s): docs/theory.md, Surface operators. With the Jacobi matrix
 * J = [x_r x_s] and the metric G = J^T J, the paper's equation (2.4) gives the tangential gradient
 *
 *     grad f = J G^-1 (f_r, f_s). */
#ifndef TDC_CHART_H
#define TDC_CHART_H

#include "nurbs/surface.h"
#include "tdc/local_geometry.h"

typedef struct {
    double jacobian;          /* area per unit of parameter area: sqrt(det G) */
    double rate[2][2];        /* J G^-1 in the frame: D_a f = rate[a][0] f_r + rate[a][1] f_s */
    double christoffel[3][2]; /* e_a . x_rr, e_a . x_rs and e_a . x_ss; for second order only */
} chart_t;

/* Writes the chart and the local geometry at a point. It needs the partials of x to one order more than `order`. */
void chart_point(const partials_t *x, jet_order_t order, chart_t *chart, local_geometry_t *point);
/* Turns the frame of a point of first order about its normal, so that e_1 runs along a tangent. */
void chart_turn_frame(const double tangent[3], chart_t *chart, local_geometry_t *point);
/* Turns a jet of partial derivatives by r and s into one of surface derivatives, in place. */
void chart_to_surface(const chart_t *chart, jet_order_t order, jet_t *jet);
/* Writes x and its partial derivatives as a jet. */
void partials_jet(const partials_t *x, jet_order_t order, jet_t *jet);
/* Writes a column of J and its partial derivatives as a jet: x_r for direction 0, and x_s for 1. */
void partials_base_vector(const partials_t *x, int direction, jet_order_t order, jet_t *jet);
/* Divides a jet of partial derivatives by the NURBS weight function of x, in place. */
void partials_divide(const partials_t *x, jet_order_t order, jet_t *jet);

#endif
