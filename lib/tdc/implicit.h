/* Surface operators from a level-set function. */
#ifndef TDC_IMPLICIT_H
#define TDC_IMPLICIT_H

#include "nurbs/bernstein.h"
#include "tdc/local_geometry.h"

/* The frame and the normal's jet, from the partials of phi in space, to one order more than the jet's. */
void implicit_point(const bernstein_partials_t *phi, jet_order_t order, local_geometry_t *point);
/* Writes the surface derivatives of a function of space, or of its derivative along `axis` unless that is -1, as
 * one component of a jet. Second derivatives need the point's H. */
void implicit_to_surface(const local_geometry_t *point, const bernstein_partials_t *f, int axis, jet_order_t order,
                         int component, jet_t *jet);

#endif
