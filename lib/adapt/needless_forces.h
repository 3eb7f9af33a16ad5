/* Giving up the locking-free formulation on patches that a first solution shows not to need it. */
#ifndef ADAPT_NEEDLESS_FORCES_H
#define ADAPT_NEEDLESS_FORCES_H

#include "analysis/analysis.h"

/* Makes each patch plain on which the analysis's solutions mostly stretch, unless the user asked for the
 * locking-free formulation. The options are those of the solutions. Writes whether they have changed. */
rm_status_t drop_needless_forces(run_t *run, const problem_t *problem, const analysis_t *analysis,
                                 mesh_options_t *options, bool *changed);

#endif
