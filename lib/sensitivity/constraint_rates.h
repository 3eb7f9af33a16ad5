/* The part of a gradient that comes from the constraints. Two kinds follow the section: the twist of a mortar
 * interface, through its compliance, and a distributing connector, through its radius of gyration. */
#ifndef SENSITIVITY_CONSTRAINT_RATES_H
#define SENSITIVITY_CONSTRAINT_RATES_H

#include "sensitivity/adjoint.h"
#include "sensitivity/variation.h"

/* Gives an adjoint that has all its vectors the weights of those two. */
rm_status_t weigh_constraints(pool_t *pool, const constraints_t *constraints, adjoint_t *adjoint);
/* Adds the derivatives of the constraints on the variation's patch. */
rm_status_t add_constraint_rates(const adjoint_t *adjoint, const variation_t *variation);
/* Returns the product mode S mode of one row of a connector, for a unit multiplier: the geometric stiffness of the
 * connector's arm. */
double arm_work(const solution_t *mode, const connector_t *connector, const row_t *row);

#endif
