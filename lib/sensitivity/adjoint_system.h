/* The solve for an adjoint, on the factors of its state. */
#ifndef SENSITIVITY_ADJOINT_SYSTEM_H
#define SENSITIVITY_ADJOINT_SYSTEM_H

#include "analysis/load_case.h"
#include "sensitivity/adjoint.h"

/* The derivative of a response with respect to a state. */
typedef struct {
    fields_view_t nodal;
    const double *rows; /* with respect to the multiplier of each row, or NULL for zeros */
} adjoint_load_t;

/* Solves for the adjoint of the last of the states, whose own vector has the number `of_state`. Adds it and its
 * pair. The discretisation has the factors of the load case. */
rm_status_t solve_state_adjoint(pool_t *pool, discretisation_t *discretisation, const load_case_t *load_case,
                                adjoint_load_t load, int of_state, adjoint_t *adjoint);

#endif
