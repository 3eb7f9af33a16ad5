/* Whether it matters to the modes that an RM_LOAD_PRESSURE keeps its direction. docs/warnings.md states the rule.
 */
#ifndef DIAGNOSTICS_DEAD_PRESSURE_H
#define DIAGNOSTICS_DEAD_PRESSURE_H

#include "analysis/solution.h"

/* Adds a warning to the first mode if a pressure that followed the surface would change an eigenvalue. Vibration
 * feels only the held loads. */
rm_status_t warn_of_dead_pressure(run_t *run, const loads_t *loads, int count, solution_t *modes);

#endif
