/* What a mesh misses of a thickness, a fibre direction or a temperature. An element knows them only at its Gauss
 * points, and its strains cannot jump. Two degrees are much alike in both: docs/theory.md, Rough callbacks. */
#ifndef ESTIMATE_SECTION_MISFIT_H
#define ESTIMATE_SECTION_MISFIT_H

#include "analysis/solution.h"
#include "estimate/indicator.h"

/* Adds the energy that the misfit stands for to an indicator on the solution's space. `loads` are the problem's. */
rm_status_t add_section_misfit(run_t *run, const loads_t *loads, const solution_t *solution,
                               indicator_t *indicator);

#endif
