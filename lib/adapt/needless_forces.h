/* Giving up the locking-free formulation on patches that turn out to do better without it. */
#ifndef ADAPT_NEEDLESS_FORCES_H
#define ADAPT_NEEDLESS_FORCES_H

#include "analysis/analysis.h"

/* Returns whether a patch of the options has the locking-free forces although the user did not ask for them. */
bool has_chosen_forces(const problem_t *problem, const mesh_options_t *options);
/* Makes such patches plain: the trimmed ones, whose forces are the likelier to spoil a factorisation, or else all.
 */
void drop_chosen_forces(const problem_t *problem, mesh_options_t *options);
/* Makes each patch plain on which the analysis's solutions mostly stretch, unless the user asked for the
 * locking-free formulation. The options are those of the solutions. Writes whether they have changed. */
rm_status_t drop_needless_forces(run_t *run, const problem_t *problem, const analysis_t *analysis,
                                 mesh_options_t *options, bool *changed);

#endif
