/* The held loads of an eigenproblem: their static solution, and whether the shell is stable under them. See
 * docs/theory.md, Preloads. */
#ifndef MODES_PRELOAD_H
#define MODES_PRELOAD_H

#include "analysis/analysis.h"
#include "modes/eigenproblem.h"

/* The stiffness of both parts of the loads. It must not be moved. */
typedef struct {
    load_stiffness_t *held, *live; /* NULL for a part that the modes do not feel */
    load_stiffness_t parts[2];
} modal_loads_t;

/* Finds the static solutions that modes of the analysis's kind build on, and leaves them in the analysis. */
rm_status_t modal_loads_create(pool_t *pool, const problem_t *problem, discretisation_t *discretisation, run_t *run,
                               analysis_t *analysis, modal_loads_t *loads);
/* Gives RM_ERROR_ARGUMENT, with the factor, if the preload alone buckles the shell. */
rm_status_t check_preload_is_stable(run_t *run, const load_stiffness_t *held);
/* Solves as eigenproblem_solve does, but blames the preload if that is the cause of a failure. */
rm_status_t solve_under_preload(run_t *run, const eigenproblem_t *eigenproblem, solution_t *modes, int *found);

#endif
