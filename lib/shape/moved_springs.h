/* The part of a gradient that comes from springs on edges and at points. */
#ifndef SHAPE_MOVED_SPRINGS_H
#define SHAPE_MOVED_SPRINGS_H

#include "shape/lagrangian.h"

/* Adds the derivatives of the springs' part of z K x to the nets, and their forces to the Lagrangian's. */
rm_status_t add_spring_rates_to_nets(const lagrangian_t *lagrangian);

#endif
