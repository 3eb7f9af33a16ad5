/* Surface operators from a level-set function phi: docs/theory.md, Surface operators. The normal is
 * n = grad phi / |grad phi|, so phi need not be a distance. A function f of space is its own extension off the
 * surface, and the paper's equation (2.3) gives its tangential gradient as P times its gradient in space. */
#ifndef TDC_IMPLICIT_H
#define TDC_IMPLICIT_H

#include "nurbs/bernstein.h"
#include "tdc/local_geometry.h"

/* Stands for an axis along which no derivative is taken. */
enum { NO_DERIVATIVE = -1 };

/* Writes the frame and the normal's jet, but not the position. It needs the partials of phi in space to one order
 * more than `order`. */
void implicit_point(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point);
/* Writes a function of space and its surface derivatives as one component of a jet. The function is f's derivative
 * along `axis`, or f itself for NO_DERIVATIVE. Second derivatives need the point's H. */
void implicit_to_surface(const local_geometry_t *point, const bernstein_partials_t *f, int axis, jet_order_t order,
                         int component, jet_t *jet);

#endif
