/* The constraints of a distributing connector. See docs/theory.md, Connectors and point masses. */
#ifndef CONSTRAINT_DISTRIBUTING_CONNECTORS_H
#define CONSTRAINT_DISTRIBUTING_CONNECTORS_H

#include "constraint/constraints.h"

/* Adds the six rows that give a connector's reference point the rigid motion which fits its line best. Fills in the
 * line's measures, and the bodies that it lies on. The sections give only their thickness. */
rm_status_t add_distributing_connector(constraints_t *constraints, section_fn section_at, const void *context,
                                       connector_rows_t *connector);
/* Writes the force and the moment per length at a point of a line, over which a connector distributes a wrench.
 * That is about the line's centre. */
void distributed_traction(const line_measures_t *line, const double wrench[WRENCH], const oriented_point_t *point,
                          double traction[WRENCH]);

#endif
