/* Dirichlet conditions at points, by elimination or by Lagrange multipliers, and springs at points. */
#ifndef CONSTRAINT_POINT_SUPPORTS_H
#define CONSTRAINT_POINT_SUPPORTS_H

#include "constraint/supports.h"

/* Adds the constraints of all point supports and point springs. It follows add_edge_supports, as a point adds only
 * what the edges do not hold already. */
rm_status_t add_point_supports(constraints_t *constraints, const supports_t *supports);
/* Writes a support's point, with the triad of the edge that it lies on, or else with any. Returns whether it lies
 * on an edge. */
bool point_support_oriented_point(const model_t *model, const patch_location_t *on_patch, oriented_point_t *point);
/* Gives RM_ERROR_ARGUMENT if the flags name an edge's directions, and the location is on no edge. */
rm_status_t check_point_flags(const model_t *model, const patch_location_t *on_patch, int fixed);
/* Writes the flags of the global axes that stand for `fixed` at the reference point x, or gives RM_ERROR_ARGUMENT.
 */
rm_status_t reference_point_flags(const double x[3], int fixed, int *global);

#endif
