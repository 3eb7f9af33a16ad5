/* What every analysis does around its solve: from the supports to constraints, and from the unknowns to a state.
 *   K x + C^T lambda = f + (the pins' forces),   C x = g */
#ifndef ANALYSIS_LOAD_CASE_H
#define ANALYSIS_LOAD_CASE_H

#include "analysis/problem.h"
#include "analysis/solution.h"
#include "constraint/nodal_frames.h"

typedef const double (*fields_view_t)[NODE_FIELDS];

typedef struct {
    load_vector_t loads;
    constraints_t constraints;
    nodal_frames_t frames;
} load_case_t;

/* The reactions' work, and the sums of their sizes, as forces. */
typedef struct {
    double work, edges, points;
} reaction_sums_t;

/* Fills the constraints and the frames. Rigid motions are still free. */
rm_status_t load_case_constrain(pool_t *pool, run_t *run, const problem_t *problem, const sections_t *sections,
                                load_case_t *c);
/* K x - f. It is right at the pinned nodes, and everywhere if x vanishes at the others. */
rm_status_t unbalanced_forces(pool_t *pool, const system_t *system, const load_case_t *c, fields_view_t x,
                              double (**forces)[NODE_FIELDS]);
const row_t *multiplier_row(const system_t *system, const load_case_t *c, int m);
/* Gives the state its fields, from the unknowns alone or on top of the prescribed values, and the
 * system's counts. */
rm_status_t load_case_expand(const system_t *system, const load_case_t *c, const double *unknowns, bool lifted,
                             solution_t *solution);
rm_status_t load_case_reactions(const system_t *system, const load_case_t *c, const double *unknowns,
                                reaction_sums_t *tally, solution_t *solution);

#endif
