#include "analysis/driver.h"

#include "analysis/estimate.h"
#include "analysis/ladder.h"
#include "analysis/solution_checks.h"

#include <string.h>

typedef struct {
    task_t *task;
    analysis_fn analysis;
    run_t run;
    int count;
    state_t *best, *trial; /* `best` has no space until a step has succeeded */
    history_t history;
    bool focus, wary;
    double hidden;       /* from the best solution, as the ladder tells */
    int stalls;          /* in a row */
    rm_status_t refusal; /* of the last step that was too coarse */
} climb_t;

static void clear_states(int count, state_t *states) {
    for (int i = 0; i < count; i++) {
        state_destroy(&states[i]);
        states[i] = (state_t){0};
    }
}

static double states_bytes(int count, const state_t *states) {
    if (!states)
        return 0;
    double bytes = 0;
    for (int i = 0; i < count; i++)
        bytes += states[i].pool.bytes;
    return bytes;
}

static double make_room(void *context, double room) {
    climb_t *climb = context;
    const double states = states_bytes(climb->count, climb->best) + states_bytes(climb->count, climb->trial);
    return states + task_make_room(climb->task, room - states);
}

static rm_status_t solve_plan(climb_t *climb, const plan_t *plan, int step, state_t *states) {
    stage_t *stage = &climb->task->stages[step];
    TRY(task_mesh(climb->task, plan, stage, &climb->run));
    return climb->analysis(climb->task, stage, &climb->run, climb->count, states);
}

static double relative_change(const climb_t *climb) {
    double change = 0;
    for (int i = 0; i < climb->count; i++) {
        const state_t *old = &climb->best[i], *now = &climb->trial[i];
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
    const bool met = estimate(climb) <= climb->task->tolerance;
    if (climb->best->unbounded) {
        *stop = RM_STOP_UNBOUNDED;
        return met || (climb->history.count >= 2 && change <= climb->task->tolerance) ||
               (climb->stalls > 0 && climb->history.count >= 3 && change < 0.02) || climb->stalls >= 4;
    }
    *stop = met ? RM_STOP_TOLERANCE_MET : RM_STOP_ROUNDING;
    return met || (climb->stalls >= 2 && change < 1e-9);
}

/* The first step is taken whatever its size. */
static rm_status_t take_step(climb_t *climb, const ladder_t *ladder, int step) {
    SCRATCH(scratch);
    plan_t plan;
    plan_size_t size;
    double hidden;
    run_prepare(&climb->run, RM_PHASE_MESH);
    TRY(ladder_plan(&scratch, ladder, step, climb->focus, &plan, &hidden));
    const rm_status_t status = plan_size(climb->task->model, &plan, (index_range_t){0, plan.patch_count}, &size);
    if (step > 0 && (status != RM_OK || size.effort > climb->task->size_limit)) {
        if (climb->best->space)
            return RM_ERROR_MEMORY;
        prefix_error("the size limit of %.0f allows no finer mesh than this: ", climb->task->size_limit);
        return climb->refusal;
    }
    TRY(solve_plan(climb, &plan, step, climb->trial));
    accept_trial(climb);
    climb->hidden = hidden;
    return RM_OK;
}

/* A step that is too coarse for the geometry or the analysis is passed over. One that is too large or too fine
 * for double precision ends the climb with the one before it. */
static rm_status_t climb_ladder(climb_t *climb, const ladder_t *ladder, rm_stop_t *stop) {
    int step = 0;
    for (bool done = false; step < MAX_STAGES && !done; step++) {
        climb->run.too_coarse = false;
        const rm_status_t status = take_step(climb, ladder, step);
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
    task_forget_stages(climb->task, step);
    return climb->best->space ? RM_OK : climb->refusal;
}

static rm_status_t solve_to_tolerance(climb_t *climb) {
    SCRATCH(scratch);
    ladder_t ladder;
    rm_stop_t stop = RM_STOP_SIZE_LIMIT;
    char *earlier_error;
    COPY(&scratch, earlier_error, current_error(), strlen(current_error()) + 1);
    NEW(&scratch, climb->trial, climb->count);
    TRY(ladder_create(&scratch, &climb->run, climb->task, &ladder));
    climb->wary = ladder.cut || task_has_callbacks(climb->task);
    const rm_status_t status = climb_ladder(climb, &ladder, &stop);
    climb->trial = NULL;
    TRY(status);
    set_error("%s", earlier_error);
    /* Loads play no part in a vibration. */
    bool ungraded = false;
    if (climb->best->kind != VIBRATION_MODE)
        TRY(warn_of_ungraded_points(&climb->best->pool, climb->task, climb->focus, &climb->best->warnings,
                                    &ungraded));
    if (ungraded) {
        climb->hidden = 1;
        stop = RM_STOP_SIZE_LIMIT;
    }
    for (state_t *state = climb->best; state < climb->best + climb->count; state++) {
        state->estimate = state->unbounded ? 1 : estimate(climb);
        state->stop = state->unbounded ? RM_STOP_UNBOUNDED : stop;
    }
    return RM_OK;
}

rm_status_t run_analysis(task_t *task, analysis_fn analysis, int count, state_t *states) {
    const double start = wall_seconds();
    climb_t climb = {.task = task, .analysis = analysis, .run.host = &task->host, .count = count, .best = states};
    climb.run.budget = (budget_t){.limit = task->host.memory_limit, .make_room = make_room, .context = &climb};
    climb.run.reported_at = start;
    TRY(walls_check(task->model->patch_count, task->walls));
    if (task->tolerance > 0) {
        TRY(solve_to_tolerance(&climb));
    } else {
        task_forget_stages(task, 1);
        TRY(solve_plan(&climb, &task->plan, 0, states));
    }
    TRY(check_solutions(task, &climb.run, count, states));
    for (state_t *state = states; state < states + count; state++) {
        state->estimate = task->tolerance > 0 ? state->estimate : -1;
        memcpy(state->seconds, climb.run.seconds, sizeof state->seconds);
        state->total_seconds = wall_seconds() - start;
    }
    return RM_OK;
}
