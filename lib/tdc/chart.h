/* Surface operators from a parametrisation. */
#ifndef TDC_CHART_H
#define TDC_CHART_H

#include "nurbs/surface.h"
#include "tdc/local_geometry.h"

typedef struct {
    double jacobian;          /* area per unit of parameter area */
    double rate[2][2];        /* D_a f = rate[a][0] df/dr + rate[a][1] df/ds: the paper's J G^-1, in the frame */
    double christoffel[3][2]; /* tangential parts of x_rr, x_rs and x_ss, in the frame; second order only */
} chart_t;

/* Needs the partials of x to one order more than the jets'. */
void chart_point(const partials_t *x, jet_order_t order, chart_t *chart, local_geometry_t *point);
/* Turns partial derivatives into surface derivatives. */
void chart_to_surface(const chart_t *chart, jet_order_t order, jet_t *jet);
/* The partials of x itself, or of the base vector dx/dr or dx/ds, as a jet. */
void partials_jet(const partials_t *x, jet_order_t order, jet_t *jet);
void partials_base_vector(const partials_t *x, int direction, jet_order_t order, jet_t *jet);
/* Divides a jet of partials by the weight function of x. */
void partials_divide(const partials_t *x, jet_order_t order, jet_t *jet);

#endif
