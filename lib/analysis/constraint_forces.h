/* The forces in a solution's constraints, kept by place for its section forces. */
#ifndef ANALYSIS_CONSTRAINT_FORCES_H
#define ANALYSIS_CONSTRAINT_FORCES_H

#include "analysis/solution.h"
#include "constraint/multipliers.h"

/* Gives a solution that has its fields its `mortar_multipliers` and `edge_reactions`. `lambda` are the values of
 * the multipliers. */
rm_status_t keep_constraint_forces(const constraints_t *constraints, const multipliers_t *multipliers,
                                   const double *lambda, solution_t *solution);

#endif
