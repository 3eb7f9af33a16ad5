/* Sets up a solve's memory budget and timing, and ends it with the checks of its solutions. */
#include "adapt/run_analysis.h"

#include "adapt/refine_loop.h"
#include "diagnostics/solution_checks.h"
#include "estimate/grid_gaps.h"
#include "results/finish.h"

#include <string.h>

static double make_room(void *context, double room) {
    refinement_t *refinement = context;
    const double solutions = analysis_bytes(&refinement->best) + analysis_bytes(&refinement->trial);
    return solutions + problem_make_room(refinement->problem, room - solutions);
}

/* The solution stands even if its estimate is out of reach. */
static rm_status_t estimate_given_mesh(refinement_t *refinement) {
    SCRATCH(scratch);
    char *earlier_error;
    COPY(&scratch, earlier_error, current_error(), strlen(current_error()) + 1);
    indicator_t indicator;
    const rm_status_t status = estimate_trial(&scratch, refinement, &indicator);
    if (!is_out_of_reach(status))
        TRY(status);
    set_error("%s", earlier_error);
    if (status != RM_OK)
        give_up_estimates(&refinement->trial);
    for (int i = 0; i < refinement->trial.count; i++)
        solution_finish_estimate(&refinement->trial.solutions[i], 1);
    return RM_OK;
}

static rm_status_t solve_on_given_mesh(refinement_t *refinement) {
    problem_t *problem = refinement->problem;
    if (!problem->estimates_given_mesh)
        problem_forget_discretisations(problem, COMPANION_DISCRETISATION);
    TRY(solve_on_mesh(refinement, &problem->options));
    if (problem->estimates_given_mesh)
        TRY(estimate_given_mesh(refinement));
    analysis_move(&refinement->trial, &refinement->best);
    return RM_OK;
}

static rm_status_t solve_and_check(refinement_t *refinement, last_mesh_t *last) {
    problem_t *problem = refinement->problem;
    TRY(sections_check(problem->model, problem->sections));
    const rm_status_t status =
        problem->tolerance > 0 ? solve_to_tolerance(refinement, last) : solve_on_given_mesh(refinement);
    problem->loads.rough = (rough_callbacks_t){0};
    TRY(status);
    if (problem->tolerance > 0)
        TRY(warn_of_unfitted_callback(&refinement->callbacks, problem->tolerance, refinement->best.count,
                                      refinement->best.solutions));
    TRY(warn_of_grid_gaps(&refinement->run, problem, refinement->best.count, refinement->best.solutions));
    TRY(finish_solutions(problem, &refinement->run, refinement->best.count, refinement->best.solutions));
    return check_solutions(problem, &refinement->run, &refinement->best);
}

rm_status_t run_analysis(problem_t *problem, solution_kind_t kind, int count, solution_t *solutions) {
    const double start = wall_seconds();
    SCRATCH(scratch);
    refinement_t refinement = {.problem = problem,
                               .run = {.host = &problem->host, .reported_at = start},
                               .best = {.kind = kind, .count = count, .solutions = solutions},
                               .trial = {.kind = kind, .count = count},
                               .correction = 1};
    NEW(&scratch, refinement.trial.solutions, count);
    refinement.run.budget =
        (budget_t){.limit = problem->host.memory_limit, .make_room = make_room, .context = &refinement};
    last_mesh_t last = {0};
    const rm_status_t status = solve_and_check(&refinement, &last);
    analysis_clear(&refinement.trial);
    analysis_clear_statics(&refinement.best);
    if (status == RM_OK && last.tolerance > 0) {
        problem_forget_last_mesh(problem);
        problem->last_mesh = last;
    } else {
        pool_free(&last.pool);
    }
    for (int i = 0; i < count; i++) {
        memcpy(solutions[i].seconds, refinement.run.seconds, sizeof solutions[i].seconds);
        solutions[i].total_seconds = wall_seconds() - start;
    }
    return status;
}
