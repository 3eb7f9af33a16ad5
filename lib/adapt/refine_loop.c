#include "adapt/refine_loop.h"

#include "adapt/extrapolation.h"
#include "adapt/hp_sequence.h"
#include "diagnostics/solution_checks.h"

#include <string.h>

typedef struct {
    problem_t *problem;
    analysis_fn analysis;
    run_t run;
    int count;
    solution_t *best, *trial; /* `best` has no space until a step has succeeded */
    history_t history;
    bool focus, wary;
    double hidden;       /* from the best solution, as the ladder tells */
    int stalls;          /* in a row */
    rm_status_t refusal; /* of the last step that was too coarse */
} climb_t;

static void clear_states(int count, solution_t *solutions) {
    for (int i = 0; i < count; i++) {
        solution_destroy(&solutions[i]);
        solutions[i] = (solution_t){0};
    }
}

static double states_bytes(int count, const solution_t *solutions) {
    if (!solutions)
        return 0;
    double bytes = 0;
    for (int i = 0; i < count; i++)
        bytes += solutions[i].pool.bytes;
    return bytes;
}

static double make_room(void *context, double room) {
    climb_t *climb = context;
    const double solutions = states_bytes(climb->count, climb->best) + states_bytes(climb->count, climb->trial);
    return solutions + problem_make_room(climb->problem, room - solutions);
}

static rm_status_t solve_plan(climb_t *climb, const mesh_options_t *options, int step, solution_t *solutions) {
    discretisation_t *discretisation = &climb->problem->discretisations[step];
    TRY(problem_mesh(climb->problem, options, discretisation, &climb->run));
    return climb->analysis(climb->problem, discretisation, &climb->run, climb->count, solutions);
}

static double relative_change(const climb_t *climb) {
    double change = 0;
    for (int i = 0; i < climb->count; i++) {
        const solution_t *old = &climb->best[i], *now = &climb->trial[i];
        const double size = greater(greater(fabs(now->measure), fabs(old->measure)), now->noise);
        if (fabs(now->measure - old->measure) > fabs(change) * size)
            change = (now->measure - old->measure) / size;
    }
    return change;
}

static void accept_trial(climb_t *climb) {
    if (climb->best->space)
        history_add(&climb->history, relative_change(climb));
    climb->stalls = history_stalls(&climb->history) ? climb->stalls + 1 : 0;
    climb->focus |= climb->trial->unbounded;
    clear_states(climb->count, climb->best);
    memcpy(climb->best, climb->trial, (size_t)climb->count * sizeof *climb->best);
    memset(climb->trial, 0, (size_t)climb->count * sizeof *climb->trial);
}

static double estimate(const climb_t *climb) {
    return clamp(climb->hidden, history_estimate(&climb->history, climb->wary), 1);
}

/* Where the energy is unbounded, the rest has settled once only its slow growth is left. */
static bool is_done(const climb_t *climb, rm_stop_t *stop) {
    const double change = fabs(climb->history.change[0]);
    const bool met = estimate(climb) <= climb->problem->tolerance;
    if (climb->best->unbounded) {
        *stop = RM_STOP_UNBOUNDED;
        return met || (climb->history.count >= 2 && change <= climb->problem->tolerance) ||
               (climb->stalls > 0 && climb->history.count >= 3 && change < 0.02) || climb->stalls >= 4;
    }
    *stop = met ? RM_STOP_TOLERANCE_MET : RM_STOP_ROUNDING;
    return met || (climb->stalls >= 2 && change < 1e-9);
}

/* The first step is taken whatever its size. */
static rm_status_t take_step(climb_t *climb, const hp_sequence_t *hp_sequence, int step) {
    SCRATCH(scratch);
    mesh_options_t options;
    mesh_size_t size;
    double hidden;
    run_prepare(&climb->run, RM_PHASE_MESH);
    TRY(hp_sequence_plan(&scratch, hp_sequence, step, climb->focus, &options, &hidden));
    const rm_status_t status =
        mesh_options_size(climb->problem->model, &options, (index_range_t){0, options.patch_count}, &size);
    if (step > 0 && (status != RM_OK || size.effort > climb->problem->size_limit)) {
        if (climb->best->space)
            return RM_ERROR_MEMORY;
        prefix_error("the size limit of %.0f allows no finer mesh than this: ", climb->problem->size_limit);
        return climb->refusal;
    }
    TRY(solve_plan(climb, &options, step, climb->trial));
    accept_trial(climb);
    climb->hidden = hidden;
    return RM_OK;
}

/* A step that is too coarse for the geometry or the analysis is passed over. One that is too large or too fine
 * for double precision ends the climb with the one before it. */
static rm_status_t climb_hp_sequence(climb_t *climb, const hp_sequence_t *hp_sequence, rm_stop_t *stop) {
    int step = 0;
    for (bool done = false; step < MAX_DISCRETISATIONS && !done; step++) {
        climb->run.too_coarse = false;
        const rm_status_t status = take_step(climb, hp_sequence, step);
        clear_states(climb->count, climb->trial);
        if (status != RM_OK && climb->run.too_coarse) {
            climb->history = (history_t){0};
            climb->refusal = status;
            continue;
        }
        if (status != RM_OK && (!climb->best->space || (status != RM_ERROR_MEMORY && status != RM_ERROR_SOLVER)))
            return status;
        done = status != RM_OK || is_done(climb, stop);
        if (status != RM_OK || !done)
            *stop = status == RM_ERROR_SOLVER ? RM_STOP_ROUNDING : RM_STOP_SIZE_LIMIT;
    }
    problem_forget_discretisations(climb->problem, step);
    return climb->best->space ? RM_OK : climb->refusal;
}

static rm_status_t solve_to_tolerance(climb_t *climb) {
    SCRATCH(scratch);
    hp_sequence_t hp_sequence;
    rm_stop_t stop = RM_STOP_SIZE_LIMIT;
    char *earlier_error;
    COPY(&scratch, earlier_error, current_error(), strlen(current_error()) + 1);
    NEW(&scratch, climb->trial, climb->count);
    TRY(hp_sequence_create(&scratch, &climb->run, climb->problem, &hp_sequence));
    climb->wary = hp_sequence.cut || problem_has_callbacks(climb->problem);
    const rm_status_t status = climb_hp_sequence(climb, &hp_sequence, &stop);
    climb->trial = NULL;
    TRY(status);
    set_error("%s", earlier_error);
    /* Loads play no part in a vibration. */
    bool ungraded = false;
    if (climb->best->kind != VIBRATION_MODE)
        TRY(warn_of_ungraded_points(&climb->best->pool, climb->problem, climb->focus, &climb->best->warnings,
                                    &ungraded));
    if (ungraded) {
        climb->hidden = 1;
        stop = RM_STOP_SIZE_LIMIT;
    }
    for (solution_t *solution = climb->best; solution < climb->best + climb->count; solution++) {
        solution->estimate = solution->unbounded ? 1 : estimate(climb);
        solution->stop = solution->unbounded ? RM_STOP_UNBOUNDED : stop;
    }
    return RM_OK;
}

rm_status_t run_analysis(problem_t *problem, analysis_fn analysis, int count, solution_t *solutions) {
    const double start = wall_seconds();
    climb_t climb = {
        .problem = problem, .analysis = analysis, .run.host = &problem->host, .count = count, .best = solutions};
    climb.run.budget = (budget_t){.limit = problem->host.memory_limit, .make_room = make_room, .context = &climb};
    climb.run.reported_at = start;
    TRY(sections_check(problem->model->patch_count, problem->sections));
    if (problem->tolerance > 0) {
        TRY(solve_to_tolerance(&climb));
    } else {
        problem_forget_discretisations(problem, 1);
        TRY(solve_plan(&climb, &problem->options, 0, solutions));
    }
    TRY(check_solutions(problem, &climb.run, count, solutions));
    for (solution_t *solution = solutions; solution < solutions + count; solution++) {
        solution->estimate = problem->tolerance > 0 ? solution->estimate : -1;
        memcpy(solution->seconds, climb.run.seconds, sizeof solution->seconds);
        solution->total_seconds = wall_seconds() - start;
    }
    return RM_OK;
}
