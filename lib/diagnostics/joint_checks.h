/* The warnings about joints that need the sections or the loads, and so belong to a solution. */
#ifndef DIAGNOSTICS_JOINT_CHECKS_H
#define DIAGNOSTICS_JOINT_CHECKS_H

#include "analysis/solution.h"

/* Warns of free edges that run along a patch within the thickness of the solution's sections. */
rm_status_t warn_of_gaps_in_sections(solution_t *solution);
/* Warns where joined neighbours have opposite normals, and a pressure, a temperature gradient or a section on both
 * depends on the normal's side. The loads are those that the solution feels. */
rm_status_t warn_of_opposite_normals(const loads_t *loads, solution_t *solution);

#endif
