/* Solves for each part of the loads on the same factors, and buckles the shell under the held part alone. */
#include "modes/preload.h"

#include <string.h>

/* A coarse mesh may have the preload's buckling factor this much too low, so a finer one has the last word. */
static const double DOUBTFUL_FACTOR = 0.9;

rm_status_t modal_loads_create(pool_t *pool, const problem_t *problem, discretisation_t *discretisation, run_t *run,
                               analysis_t *analysis, modal_loads_t *loads) {
    const bool buckles = analysis->kind == BUCKLING_MODE;
    loads->held = has_preload(problem) ? &loads->parts[HELD_LOADS] : NULL;
    loads->live = buckles ? &loads->parts[LIVE_LOADS] : NULL;
    problem_t view;
    if (loads->held) {
        TRY(buckles ? problem_part(pool, problem, HELD_LOADS, &view) : problem_for_vibration(pool, problem, &view));
        TRY(load_stiffness_create(pool, &view, discretisation, run, &analysis->preloaded, loads->held));
        loads->held->factor = -1;
    }
    if (!buckles)
        return RM_OK;
    TRY(problem_part(pool, problem, LIVE_LOADS, &view));
    return load_stiffness_create(pool, &view, discretisation, run, &analysis->loaded, loads->live);
}

rm_status_t check_preload_is_stable(run_t *run, const load_stiffness_t *held) {
    load_stiffness_t taken = *held;
    taken.factor = 1;
    const eigenproblem_t eigenproblem = {.kind = BUCKLING_MODE,
                                         .space = held->solution->space,
                                         .sections = &held->solution->sections,
                                         .masses = &held->solution->masses,
                                         .load_case = &taken.load_case,
                                         .terms = load_stiffness_terms(&taken),
                                         .request = {.count = 1, .limit = 1}};
    solution_t mode = {0};
    int found = 0;
    const rm_status_t status = eigenproblem_solve(run, &eigenproblem, &mode, &found);
    const double factor = mode.measure;
    solution_destroy(&mode);
    if (status != RM_OK || found == 0)
        return status;
    run->too_coarse = factor > DOUBTFUL_FACTOR && held->solution->unknowns < COARSE_UNKNOWNS;
    return FAIL(RM_ERROR_ARGUMENT,
                "the preload is itself past buckling: the shell buckles at about %.4g times the held loads",
                factor);
}

/* Past buckling the matrix is indefinite, and far past it even its diagonal is out of range. */
rm_status_t solve_under_preload(run_t *run, const eigenproblem_t *eigenproblem, solution_t *modes, int *found) {
    /* The host's solver would not show that, and a free shell has been checked already. */
    if (eigenproblem->held && run->host->solver && eigenproblem->rigid_motions == 0)
        TRY(check_preload_is_stable(run, eigenproblem->held));
    const rm_status_t status = eigenproblem_solve(run, eigenproblem, modes, found);
    const bool may_be_unstable = status == RM_ERROR_SOLVER || (status == RM_ERROR_ARGUMENT && !run->too_coarse);
    if (!eigenproblem->held || !may_be_unstable)
        return status;
    SCRATCH(scratch);
    char *cause;
    COPY(&scratch, cause, current_error(), strlen(current_error()) + 1);
    TRY(check_preload_is_stable(run, eigenproblem->held));
    return FAIL(status, "the preload may be on the verge of buckling; or else %s", cause);
}
