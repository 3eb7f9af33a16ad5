/* The part of a gradient that comes from supports and connectors. */
#ifndef SHAPE_MOVED_SUPPORTS_H
#define SHAPE_MOVED_SUPPORTS_H

#include "shape/lagrangian.h"

/* Lets the supports and the connectors take up the Lagrangian's forces, which have all loads, forms and springs,
 * and adds the derivatives of their rows to the nets. */
rm_status_t add_support_rates(const lagrangian_t *lagrangian);

#endif
