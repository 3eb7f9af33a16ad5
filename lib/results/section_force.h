/* The force and the moment across a cut, from equilibrium: docs/theory.md, Section forces. */
#ifndef RESULTS_SECTION_FORCE_H
#define RESULTS_SECTION_FORCE_H

#include "analysis/solution.h"
#include "results/section_cut.h"

/* Writes the force, and the moment about the origin, that act across a cut on its own side. What lies on the cut
 * itself counts as beyond it. This calls the loads' callbacks. RM_ERROR_UNSUPPORTED for a mode under prestress. */
rm_status_t solution_section_force(const solution_t *solution, const section_cut_t *cut, double wrench[WRENCH]);

#endif
