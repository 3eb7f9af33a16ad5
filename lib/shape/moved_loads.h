/* The derivatives of y . f with respect to the surface, and those of the mass. */
#ifndef SHAPE_MOVED_LOADS_H
#define SHAPE_MOVED_LOADS_H

#include "shape/lagrangian.h"

/* Adds the rates of the mass at a batch of Gauss points. */
rm_status_t add_mass_rates(const sections_t *sections, const batch_t *batch, jet_t *rates);
/* Adds the rates of the loads at a batch of Gauss points, where y has these fields. */
rm_status_t add_area_load_rates(const solution_t *solution, const batch_t *batch, const point_fields_t *adjoint,
                                jet_t *rates);
/* Adds the derivatives of the loads on edges and points to the nets. */
rm_status_t add_line_load_rates(const lagrangian_t *lagrangian);

#endif
