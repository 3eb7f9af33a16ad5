/* Offsets that near the radius of curvature. */
#ifndef DIAGNOSTICS_LARGE_OFFSET_H
#define DIAGNOSTICS_LARGE_OFFSET_H

#include "analysis/solution.h"

/* Adds a warning to a solution if a section's offset is large against the radius somewhere. It names the worst. */
rm_status_t warn_of_large_offset(solution_t *solution);

#endif
