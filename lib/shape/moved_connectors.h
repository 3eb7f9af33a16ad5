/* The part of a gradient that comes from a distributing connector. */
#ifndef SHAPE_MOVED_CONNECTORS_H
#define SHAPE_MOVED_CONNECTORS_H

#include "shape/lagrangian.h"

/* Adds the derivatives of the connector's six rows to the nets. `lambda` has the multipliers of all rows, and
 * `gyration_weight` is the derivative of L with respect to the line's gyration squared. */
rm_status_t add_distributing_rates(const lagrangian_t *lagrangian, const connector_rows_t *connector,
                                   double gyration_weight, double *const lambda[PAIRED]);

#endif
