/* Whether a static deflection is too large for linear theory. docs/warnings.md states the rule. */
#ifndef DIAGNOSTICS_LARGE_DEFLECTION_H
#define DIAGNOSTICS_LARGE_DEFLECTION_H

#include "analysis/solution.h"
#include "constraint/supports.h"

/* Adds a warning to a static solution if one of its bodies deflects too far. It names the worst. */
rm_status_t warn_of_large_deflection(run_t *run, const supports_t *supports, solution_t *solution);

#endif
