/* Dirichlet conditions along edges, by elimination or by Lagrange multipliers. */
#ifndef CONSTRAINT_EDGE_SUPPORTS_H
#define CONSTRAINT_EDGE_SUPPORTS_H

#include "constraint/supports.h"

/* Adds the constraints of all supported edges. For the same supports, the nodal constraints and the rows come out
 * the same each time but for their values. */
rm_status_t add_edge_supports(constraints_t *constraints, const supports_t *supports);
/* Writes a support's prescribed motion, 6 values a point, and notes the largest in the constraints. */
rm_status_t support_motions(constraints_t *constraints, const edge_support_t *support, int count,
                            const oriented_point_t *points, double *motions);

#endif
