/* Solves on the steps of the hp sequence, and decides when to stop. */
#include "adapt/refine_loop.h"

#include "adapt/extrapolation.h"
#include "adapt/hp_sequence.h"
#include "diagnostics/solution_checks.h"
#include "space/space_create.h"

#include <string.h>

/* Under a point force the energy goes on growing, by less than this at a step once the rest has settled. */
static const double UNBOUNDED_GROWTH = 0.02;
/* Changes under this that no longer shrink are rounding. */
static const double ROUNDING_CHANGE = 1e-9;

typedef struct {
    problem_t *problem;
    analysis_fn analysis;
    run_t run;
    int count;
    solution_t *best, *trial; /* `best` has no space until a step has succeeded */
    history_t history;
    bool focus, wary;
    double hidden;       /* from the best solution, as the hp sequence tells */
    int stalls;          /* in a row */
    rm_status_t refusal; /* of the last step that was too coarse */
} refinement_t;

static void clear_solutions(int count, solution_t *solutions) {
    for (int i = 0; i < count; i++) {
        solution_destroy(&solutions[i]);
        solutions[i] = (solution_t){0};
    }
}

static double solutions_bytes(int count, const solution_t *solutions) {
    if (!solutions)
        return 0;
    double bytes = 0;
    for (int i = 0; i < count; i++)
        bytes += solutions[i].pool.bytes;
    return bytes;
}

static double make_room(void *context, double room) {
    refinement_t *refinement = context;
    const double solutions = solutions_bytes(refinement->count, refinement->best) +
                             solutions_bytes(refinement->count, refinement->trial);
    return solutions + problem_make_room(refinement->problem, room - solutions);
}

static rm_status_t solve_on_mesh(refinement_t *refinement, const mesh_options_t *options, int step,
                                 solution_t *solutions) {
    discretisation_t *discretisation = &refinement->problem->discretisations[step];
    TRY(problem_mesh(refinement->problem, options, discretisation, &refinement->run));
    return refinement->analysis(refinement->problem, discretisation, &refinement->run, refinement->count,
                                solutions);
}

static double relative_change(const refinement_t *refinement) {
    double change = 0;
    for (int i = 0; i < refinement->count; i++) {
        const solution_t *old = &refinement->best[i], *now = &refinement->trial[i];
        const double size = greater(greater(fabs(now->measure), fabs(old->measure)), now->noise);
        if (fabs(now->measure - old->measure) > fabs(change) * size)
            change = (now->measure - old->measure) / size;
    }
    return change;
}

static void accept_trial(refinement_t *refinement) {
    if (refinement->best->space)
        history_add(&refinement->history, relative_change(refinement));
    refinement->stalls = history_stalls(&refinement->history) ? refinement->stalls + 1 : 0;
    refinement->focus |= refinement->trial->unbounded;
    clear_solutions(refinement->count, refinement->best);
    memcpy(refinement->best, refinement->trial, (size_t)refinement->count * sizeof *refinement->best);
    memset(refinement->trial, 0, (size_t)refinement->count * sizeof *refinement->trial);
}

static double estimate(const refinement_t *refinement) {
    return clamp(refinement->hidden, history_estimate(&refinement->history, refinement->wary), 1);
}

/* Where the energy is unbounded, the rest has settled once only its slow growth is left. */
static bool is_done(const refinement_t *refinement, rm_stop_t *stop) {
    const double change = fabs(refinement->history.change[0]);
    const bool met = estimate(refinement) <= refinement->problem->tolerance;
    if (refinement->best->unbounded) {
        *stop = RM_STOP_UNBOUNDED;
        return met || (refinement->history.count >= 2 && change <= refinement->problem->tolerance) ||
               (refinement->stalls > 0 && refinement->history.count >= 3 && change < UNBOUNDED_GROWTH) ||
               refinement->stalls >= 4;
    }
    *stop = met ? RM_STOP_TOLERANCE_MET : RM_STOP_ROUNDING;
    return met || (refinement->stalls >= 2 && change < ROUNDING_CHANGE);
}

/* The first step is taken whatever its size. */
static rm_status_t take_step(refinement_t *refinement, const hp_sequence_t *hp_sequence, int step) {
    SCRATCH(scratch);
    mesh_options_t options;
    mesh_size_t size;
    double hidden;
    run_prepare(&refinement->run, RM_PHASE_MESH);
    TRY(hp_sequence_options(&scratch, hp_sequence, step, refinement->focus, &options, &hidden));
    const rm_status_t status =
        mesh_options_size(refinement->problem->model, &options, (index_range_t){0, options.patch_count}, &size);
    if (step > 0 && (status != RM_OK || size.effort > refinement->problem->size_limit)) {
        if (refinement->best->space)
            return RM_ERROR_MEMORY;
        prefix_error("the size limit of %.0f allows no finer mesh than this: ", refinement->problem->size_limit);
        return refinement->refusal;
    }
    TRY(solve_on_mesh(refinement, &options, step, refinement->trial));
    accept_trial(refinement);
    refinement->hidden = hidden;
    return RM_OK;
}

/* A step that is too coarse for the geometry or the analysis is passed over. One that is too large or too fine
 * for double precision ends the refinement with the one before it. */
static rm_status_t follow_hp_sequence(refinement_t *refinement, const hp_sequence_t *hp_sequence, rm_stop_t *stop) {
    int step = 0;
    for (bool done = false; step < MAX_DISCRETISATIONS && !done; step++) {
        refinement->run.too_coarse = false;
        const rm_status_t status = take_step(refinement, hp_sequence, step);
        clear_solutions(refinement->count, refinement->trial);
        if (status != RM_OK && refinement->run.too_coarse) {
            refinement->history = (history_t){0};
            refinement->refusal = status;
            continue;
        }
        if (status != RM_OK &&
            (!refinement->best->space || (status != RM_ERROR_MEMORY && status != RM_ERROR_SOLVER)))
            return status;
        done = status != RM_OK || is_done(refinement, stop);
        if (status != RM_OK || !done)
            *stop = status == RM_ERROR_SOLVER ? RM_STOP_ROUNDING : RM_STOP_SIZE_LIMIT;
    }
    problem_forget_discretisations(refinement->problem, step);
    return refinement->best->space ? RM_OK : refinement->refusal;
}

static rm_status_t solve_to_tolerance(refinement_t *refinement) {
    SCRATCH(scratch);
    hp_sequence_t hp_sequence;
    rm_stop_t stop = RM_STOP_SIZE_LIMIT;
    char *earlier_error;
    COPY(&scratch, earlier_error, current_error(), strlen(current_error()) + 1);
    NEW(&scratch, refinement->trial, refinement->count);
    TRY(hp_sequence_create(&scratch, &refinement->run, refinement->problem, &hp_sequence));
    refinement->wary = hp_sequence.cut || problem_has_callbacks(refinement->problem);
    const rm_status_t status = follow_hp_sequence(refinement, &hp_sequence, &stop);
    refinement->trial = NULL;
    TRY(status);
    set_error("%s", earlier_error);
    /* Loads play no part in a vibration. */
    bool ungraded = false;
    if (refinement->best->kind != VIBRATION_MODE)
        TRY(warn_of_ungraded_points(&refinement->best->pool, refinement->problem, refinement->focus,
                                    &refinement->best->warnings, &ungraded));
    if (ungraded) {
        refinement->hidden = 1;
        stop = RM_STOP_SIZE_LIMIT;
    }
    for (solution_t *solution = refinement->best; solution < refinement->best + refinement->count; solution++) {
        solution->estimate = solution->unbounded ? 1 : estimate(refinement);
        solution->stop = solution->unbounded ? RM_STOP_UNBOUNDED : stop;
    }
    return RM_OK;
}

rm_status_t run_analysis(problem_t *problem, analysis_fn analysis, int count, solution_t *solutions) {
    const double start = wall_seconds();
    refinement_t refinement = {
        .problem = problem, .analysis = analysis, .run.host = &problem->host, .count = count, .best = solutions};
    refinement.run.budget =
        (budget_t){.limit = problem->host.memory_limit, .make_room = make_room, .context = &refinement};
    refinement.run.reported_at = start;
    TRY(sections_check(problem->model->patch_count, problem->sections));
    if (problem->tolerance > 0) {
        TRY(solve_to_tolerance(&refinement));
    } else {
        problem_forget_discretisations(problem, 1);
        TRY(solve_on_mesh(&refinement, &problem->options, 0, solutions));
    }
    TRY(check_solutions(problem, &refinement.run, count, solutions));
    for (solution_t *solution = solutions; solution < solutions + count; solution++) {
        solution->estimate = problem->tolerance > 0 ? solution->estimate : -1;
        memcpy(solution->seconds, refinement.run.seconds, sizeof solution->seconds);
        solution->total_seconds = wall_seconds() - start;
    }
    return RM_OK;
}
