/* Constraints that hold along a line in the mean, against a space of multipliers. */
#ifndef CONSTRAINT_MORTAR_MULTIPLIERS_H
#define CONSTRAINT_MORTAR_MULTIPLIERS_H

#include "constraint/constraints.h"

/* `pointwise` has a row for each point. Adds its integral against each multiplier function. Those are the line's
 * own splines, less the two at its ends and one degree lower on the end spans, as in the mortar method: they keep
 * the order of convergence, and lines that meet at a corner never repeat each other. */
rm_status_t add_mortar_rows(constraints_t *constraints, const line_quadrature_t *line, const rows_t *pointwise);

#endif
