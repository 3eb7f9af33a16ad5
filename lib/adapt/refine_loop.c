/* Solves, estimates the error, refines, and decides when to stop: docs/accuracy.md, Solving to a tolerance. */
#include "adapt/refine_loop.h"

#include "adapt/callback_knots.h"
#include "adapt/first_mesh.h"
#include "adapt/marking.h"
#include "adapt/needless_forces.h"
#include "diagnostics/solution_checks.h"
#include "estimate/error_estimate.h"
#include "space/space_create.h"

#include <string.h>

/* Each mesh aims at this share of the tolerance, so that one which falls a little short still meets it. */
static const double GOAL_SHARE = 0.5;
/* The factor on the nodes from step to step. More would trust a coarse mesh's indicator too far. Less than the
 * least, which the size limit may force, is not worth a step. */
static const double MOST_GROWTH = 3;
static const double LEAST_GROWTH = 1.15;
/* The factor on the spans in each direction, after a mesh that was too coarse to solve on. */
static const double UNIFORM_GROWTH = 1.5;
/* A step stalls unless it brings the estimate under this share of the least so far. So many in a row end the
 * refinement, if rounding or a point support can be the cause. A locked mesh stalls too, but its estimate is
 * larger. */
static const double STALL_SHARE = 0.8;
enum { MOST_STALLS = 3 };
static const double GREATEST_STALLED_ROUNDING = 1e-5;
static const double GREATEST_STALLED_AT_POINTS = 0.05;
/* A step may show that the estimate before it was too low. The next is then raised as much, up to this factor. */
static const double GREATEST_CORRECTION = 4;

/* A last mesh that missed the tolerance serves again, unless its estimate has grown by more than this factor. */
static const double UNCHANGED_ESTIMATE = 1.25;

typedef struct {
    problem_t *problem;
    run_t run;
    analysis_t best, trial;
    double estimate;       /* the greatest of the best solutions', as the indicator gives it */
    double correction;     /* the factor on that */
    double least_estimate; /* of all steps */
    int stalls;            /* in a row */
    callback_survey_t callbacks;
} refinement_t;

static double make_room(void *context, double room) {
    refinement_t *refinement = context;
    const double solutions = analysis_bytes(&refinement->best) + analysis_bytes(&refinement->trial);
    return solutions + problem_make_room(refinement->problem, room - solutions);
}

static bool has_best(const refinement_t *refinement) {
    return refinement->best.solutions->space != NULL;
}

/* Fills the trial. The companion of another mesh is freed first, so that its memory is free for this one. */
static rm_status_t solve_on_mesh(refinement_t *refinement, const mesh_options_t *options) {
    problem_t *problem = refinement->problem;
    discretisation_t *discretisation = &problem->discretisations[MAIN_DISCRETISATION];
    if (!discretisation->space || !mesh_options_equal(&discretisation->space->options, options))
        problem_forget_discretisations(problem, MAIN_DISCRETISATION);
    refinement->run.too_coarse = false;
    TRY(problem_mesh(problem, options, discretisation, &refinement->run));
    /* Mortar joints can spoil the order of the locking-free forces, and pivoting then takes tens of times as long
     * as the plain formulation. */
    refinement->run.spares_pivoting =
        discretisation->space->mortars.count > 0 && has_chosen_forces(problem, options);
    return analyse(problem, discretisation, &refinement->run, &refinement->trial);
}

/* A mesh of the refinement is compared with the degree below it, and a given mesh with the one above. */
static rm_status_t estimate_trial(pool_t *pool, refinement_t *refinement, indicator_t *indicator) {
    problem_t *problem = refinement->problem;
    discretisation_t *companion = &problem->discretisations[COMPANION_DISCRETISATION];
    SCRATCH(scratch);
    mesh_options_t options;
    TRY(mesh_options_copy(&scratch, &refinement->trial.solutions->space->options, &options));
    for (int k = 0; k < options.patch_count; k++)
        options.meshes[k].extra_degree = 1 - options.meshes[k].extra_degree;
    TRY(problem_mesh(problem, &options, companion, &refinement->run));
    return estimate_errors(pool, problem, companion, &refinement->run, &refinement->trial, indicator);
}

static double greatest_estimate(const analysis_t *analysis) {
    double greatest = 0;
    for (int i = 0; i < analysis->count; i++)
        greatest = greater(greatest, analysis->solutions[i].estimate);
    return greatest;
}

/* Returns the greatest relative change of an energy or an eigenvalue from the best solutions to the trial. */
static double relative_change(const refinement_t *refinement) {
    double change = 0;
    for (int i = 0; i < refinement->best.count; i++) {
        const solution_t *before = &refinement->best.solutions[i];
        const solution_t *now = &refinement->trial.solutions[i];
        const double size = greater(greater(fabs(now->measure), fabs(before->measure)), now->noise);
        if (size > 0 && !now->unbounded && !before->unbounded)
            change = greater(change, fabs(now->measure - before->measure) / size);
    }
    return change;
}

static void accept_trial(refinement_t *refinement) {
    if (has_best(refinement) && refinement->estimate > 0)
        refinement->correction = clamp(relative_change(refinement) / refinement->estimate, 1, GREATEST_CORRECTION);
    refinement->estimate = greatest_estimate(&refinement->trial);
    refinement->stalls =
        refinement->estimate < STALL_SHARE * refinement->least_estimate ? 0 : refinement->stalls + 1;
    refinement->least_estimate = lesser(refinement->least_estimate, refinement->estimate);
    analysis_move(&refinement->trial, &refinement->best);
}

static bool is_met(const refinement_t *refinement) {
    return refinement->correction * refinement->estimate <= refinement->problem->tolerance;
}

static bool has_stalled(const refinement_t *refinement) {
    const bool has_points = refinement->best.solutions->unbounded || refinement->problem->supports.points.count > 0;
    return refinement->stalls >= MOST_STALLS &&
           refinement->estimate < (has_points ? GREATEST_STALLED_AT_POINTS : GREATEST_STALLED_ROUNDING);
}

/* Returns whether a failure only means that the mesh is too large, or too fine for double precision. */
static bool is_out_of_reach(rm_status_t status) {
    return status == RM_ERROR_MEMORY || status == RM_ERROR_SOLVER;
}

/* Solves and estimates, and on success makes the result the best. A first solution is kept even if its estimate is
 * out of reach. */
static rm_status_t take_step(pool_t *pool, refinement_t *refinement, const mesh_options_t *options,
                             indicator_t *indicator) {
    analysis_clear(&refinement->trial);
    TRY(solve_on_mesh(refinement, options));
    const rm_status_t status = estimate_trial(pool, refinement, indicator);
    if (is_out_of_reach(status) && !has_best(refinement))
        for (int i = 0; i < refinement->trial.count; i++)
            refinement->trial.solutions[i].estimate = NO_ESTIMATE;
    else
        TRY(status);
    accept_trial(refinement);
    return status;
}

/* Returns the unknowns of a mesh as the size limit counts them, or HUGE_VAL if they are past all limits. */
static double mesh_effort(const problem_t *problem, const mesh_options_t *options) {
    mesh_size_t size;
    const index_range_t all = {0, options->patch_count};
    return mesh_options_size(problem->model, options, all, &size) == RM_OK ? size.effort : HUGE_VAL;
}

/* Writes the effort without the C0 lines, of which a mesh with a few more spans may have fewer. */
static rm_status_t smooth_effort(const problem_t *problem, const mesh_options_t *options, double *effort) {
    SCRATCH(scratch);
    mesh_options_t smooth;
    TRY(mesh_options_copy(&scratch, options, &smooth));
    for (int k = 0; k < smooth.patch_count; k++)
        smooth.meshes[k].c0_lines = false;
    *effort = mesh_effort(problem, &smooth);
    return RM_OK;
}

static void refine_uniformly(mesh_options_t *options) {
    for (int k = 0; k < options->patch_count; k++)
        for (int d = 0; d < 2; d++) {
            knot_options_t *along = &options->meshes[k].along[d];
            along->elements = (int)lesser(ceil(UNIFORM_GROWTH * along->elements), RM_MAX_ELEMENTS);
            along->parts = (int)lesser(ceil(UNIFORM_GROWTH * max_int(along->parts, 1)), RM_MAX_ELEMENTS);
        }
}

/* Takes a step, and refines the options uniformly for as long as they are too coarse to solve on at all. */
static rm_status_t take_feasible_step(pool_t *pool, refinement_t *refinement, mesh_options_t *options,
                                      indicator_t *indicator) {
    const problem_t *problem = refinement->problem;
    while (true) {
        const rm_status_t status = take_step(pool, refinement, options, indicator);
        if (status == RM_OK || !refinement->run.too_coarse)
            return status;
        refine_uniformly(options);
        if (mesh_effort(problem, options) <= problem->size_limit)
            continue;
        prefix_error("the size limit of %.0f allows no finer mesh than this: ", problem->size_limit);
        return has_best(refinement) ? RM_ERROR_MEMORY : status;
    }
}

/* Takes a step, and takes it again if patches do better plain: as the first solution shows, or because their forces
 * have spoilt the factorisation. */
static rm_status_t take_settled_step(pool_t *pool, refinement_t *refinement, mesh_options_t *options,
                                     indicator_t *indicator) {
    const bool is_first = !has_best(refinement);
    const rm_status_t status = take_feasible_step(pool, refinement, options, indicator);
    if (status == RM_ERROR_SOLVER && refinement->run.spares_pivoting) {
        drop_chosen_forces(refinement->problem, options);
        return take_feasible_step(pool, refinement, options, indicator);
    }
    TRY(status);
    bool changed = false;
    if (is_first)
        TRY(drop_needless_forces(&refinement->run, refinement->problem, &refinement->best, options, &changed));
    return changed ? take_feasible_step(pool, refinement, options, indicator) : RM_OK;
}

/* Replaces the options by those of the next mesh, and writes whether there is one; or else why not. */
static rm_status_t next_mesh(pool_t *pool, const refinement_t *refinement, const indicator_t *indicator,
                             mesh_options_t *options, bool *found, rm_stop_t *stop) {
    const problem_t *problem = refinement->problem;
    const double effort = mesh_effort(problem, options);
    /* The last knots may pass the growth a little, so some room is kept. */
    const refinement_goal_t goal = {GOAL_SHARE * problem->tolerance / refinement->correction,
                                    lesser(MOST_GROWTH, problem->size_limit / (LEAST_GROWTH * effort))};
    *found = false;
    *stop = RM_STOP_SIZE_LIMIT;
    if (goal.most_growth < LEAST_GROWTH)
        return RM_OK;
    double before, after;
    TRY(smooth_effort(problem, options, &before));
    TRY(refine_mesh(pool, indicator, goal, options));
    TRY(smooth_effort(problem, options, &after));
    *found = after > before && mesh_effort(problem, options) <= problem->size_limit;
    if (after <= before)
        *stop = RM_STOP_ROUNDING;
    return RM_OK;
}

/* Starts with the options, and leaves those of the last mesh in them. A step that is out of reach ends the
 * refinement with the one before it. */
static rm_status_t refine_until_met(pool_t *pool, refinement_t *refinement, mesh_options_t *options,
                                    rm_stop_t *stop) {
    for (bool goes_on = true; goes_on;) {
        SCRATCH(scratch);
        indicator_t indicator;
        const rm_status_t status = take_settled_step(&scratch, refinement, options, &indicator);
        if (is_out_of_reach(status) && has_best(refinement)) {
            *stop = status == RM_ERROR_SOLVER ? RM_STOP_ROUNDING : RM_STOP_SIZE_LIMIT;
            return RM_OK;
        }
        TRY(status);
        if (is_met(refinement) || has_stalled(refinement)) {
            *stop = is_met(refinement) ? RM_STOP_TOLERANCE_MET : RM_STOP_ROUNDING;
            return RM_OK;
        }
        run_prepare(&refinement->run, RM_PHASE_MESH);
        TRY(next_mesh(pool, refinement, &indicator, options, &goes_on, stop));
    }
    return RM_OK;
}

static bool last_mesh_applies(const refinement_t *refinement, const mesh_options_t *first) {
    const problem_t *problem = refinement->problem;
    const last_mesh_t *last = &problem->last_mesh;
    return refinement->best.kind == STATIC_SOLUTION && last->tolerance == problem->tolerance &&
           last->size_limit == problem->size_limit && last->memory_limit == problem->host.memory_limit &&
           mesh_options_equal(&last->first, first);
}

/* A host that changes the loads a little, again and again, so keeps its mesh and the factorisations. The result
 * becomes the best only if that mesh still serves. */
static rm_status_t try_last_mesh(refinement_t *refinement, rm_stop_t *stop) {
    const problem_t *problem = refinement->problem;
    const last_mesh_t *last = &problem->last_mesh;
    SCRATCH(scratch);
    indicator_t indicator;
    rm_status_t status = solve_on_mesh(refinement, &last->options);
    if (status == RM_OK)
        status = estimate_trial(&scratch, refinement, &indicator);
    if (is_out_of_reach(status) || refinement->run.too_coarse)
        return RM_OK;
    TRY(status);
    const double estimate = greatest_estimate(&refinement->trial);
    const bool met = last->correction * estimate <= problem->tolerance;
    if (met || (last->stop != RM_STOP_TOLERANCE_MET && estimate <= UNCHANGED_ESTIMATE * last->estimate)) {
        accept_trial(refinement);
        refinement->correction = last->correction;
        *stop = met ? RM_STOP_TOLERANCE_MET : last->stop;
    }
    return RM_OK;
}

static rm_status_t note_last_mesh(const refinement_t *refinement, const mesh_options_t *first, rm_stop_t stop,
                                  last_mesh_t *last) {
    const problem_t *problem = refinement->problem;
    *last = (last_mesh_t){.tolerance = problem->tolerance,
                          .size_limit = problem->size_limit,
                          .memory_limit = problem->host.memory_limit,
                          .estimate = refinement->estimate,
                          .correction = refinement->correction,
                          .stop = stop};
    TRY(mesh_options_copy(&last->pool, first, &last->first));
    return mesh_options_copy(&last->pool, &refinement->best.solutions->space->options, &last->options);
}

static void record_outcome(refinement_t *refinement, rm_stop_t stop) {
    for (int i = 0; i < refinement->best.count; i++) {
        solution_t *solution = &refinement->best.solutions[i];
        solution_finish_estimate(solution, refinement->correction);
        solution->refined = true;
        solution->stop = solution->unbounded && stop != RM_STOP_SIZE_LIMIT ? RM_STOP_UNBOUNDED : stop;
    }
}

/* Writes the mesh that the next solve may start with into `last`, if there is one. */
static rm_status_t solve_to_tolerance(refinement_t *refinement, last_mesh_t *last) {
    problem_t *problem = refinement->problem;
    SCRATCH(scratch);
    /* Steps that fail on the way leave no trace in the thread's last error. */
    char *earlier_error;
    COPY(&scratch, earlier_error, current_error(), strlen(current_error()) + 1);
    mesh_options_t first;
    run_prepare(&refinement->run, RM_PHASE_MESH);
    TRY(first_mesh(&scratch, &refinement->run, problem, &first));
    TRY(fit_mesh_to_callbacks(&scratch, &refinement->run, problem, refinement->best.kind != VIBRATION_MODE, &first,
                              &refinement->callbacks));
    problem->loads.rough = refinement->callbacks.rough;
    rm_stop_t stop = RM_STOP_TOLERANCE_MET;
    if (last_mesh_applies(refinement, &first))
        TRY(try_last_mesh(refinement, &stop));
    if (!has_best(refinement)) {
        mesh_options_t options;
        TRY(mesh_options_copy(&scratch, &first, &options));
        TRY(refine_until_met(&scratch, refinement, &options, &stop));
        if (refinement->best.kind == STATIC_SOLUTION)
            TRY(note_last_mesh(refinement, &first, stop, last));
    }
    set_error("%s", earlier_error);
    record_outcome(refinement, stop);
    return RM_OK;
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
    for (int i = 0; i < refinement->trial.count; i++) {
        solution_t *solution = &refinement->trial.solutions[i];
        if (status != RM_OK)
            solution->estimate = NO_ESTIMATE;
        solution_finish_estimate(solution, 1);
    }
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
    TRY(sections_check(problem->model->patch_count, problem->sections));
    const rm_status_t status =
        problem->tolerance > 0 ? solve_to_tolerance(refinement, last) : solve_on_given_mesh(refinement);
    problem->loads.rough = (rough_callbacks_t){0};
    TRY(status);
    if (problem->tolerance > 0)
        TRY(warn_of_unfitted_callback(&refinement->callbacks, problem->tolerance, refinement->best.count,
                                      refinement->best.solutions));
    return check_solutions(problem, &refinement->run, refinement->best.count, refinement->best.solutions);
}

rm_status_t run_analysis(problem_t *problem, solution_kind_t kind, int count, solution_t *solutions) {
    const double start = wall_seconds();
    SCRATCH(scratch);
    refinement_t refinement = {.problem = problem,
                               .run = {.host = &problem->host, .reported_at = start},
                               .best = {.kind = kind, .count = count, .solutions = solutions},
                               .trial = {.kind = kind, .count = count},
                               .correction = 1,
                               .least_estimate = HUGE_VAL};
    NEW(&scratch, refinement.trial.solutions, count);
    refinement.run.budget =
        (budget_t){.limit = problem->host.memory_limit, .make_room = make_room, .context = &refinement};
    last_mesh_t last = {0};
    const rm_status_t status = solve_and_check(&refinement, &last);
    analysis_clear(&refinement.trial);
    solution_destroy(&refinement.best.loaded);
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
