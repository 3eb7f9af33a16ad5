/* Giving up the locking-free formulation on patches that turn out to do better without it. */
#ifndef ADAPT_NEEDLESS_FORCES_H
#define ADAPT_NEEDLESS_FORCES_H

#include "analysis/analysis.h"

/* Returns whether a patch of the options has the locking-free forces although the user did not ask for them. */
bool has_chosen_forces(const problem_t *problem, const mesh_options_t *options);
/* Makes such patches plain: the trimmed ones, whose forces are the likelier to spoil a factorisation, or else all.
 */
void drop_chosen_forces(const problem_t *problem, mesh_options_t *options);
/* Lists those of such patches on which the analysis's solutions mostly stretch. */
rm_status_t find_needless_forces(pool_t *pool, run_t *run, const problem_t *problem, const analysis_t *analysis,
                                 int_list_t *patches);
/* Gives one patch the plain formulation. */
void make_plain(const problem_t *problem, int patch, mesh_options_t *options);

#endif
