/* Runs the checks in the order of their warnings, and warns of a tolerance that was not met. */
#include "diagnostics/solution_checks.h"

#include "diagnostics/clamped_rotation.h"
#include "diagnostics/dead_pressure.h"
#include "diagnostics/joint_checks.h"
#include "diagnostics/large_deflection.h"
#include "diagnostics/large_offset.h"
#include "model/locate.h"
#include "modes/load_parts.h"

static const point_load_t *first_point_load(const loads_t *loads) {
    const point_load_t *load = loads->points.items;
    while (load < loads->points.items + loads->points.count - 1 && load->is_coupled)
        load++;
    return load;
}

static rm_status_t warn_of_point_forces(const problem_t *problem, solution_t *solution) {
    const bool is_mode = solution->kind != STATIC_SOLUTION;
    const bool at_support = problem->supports.points.count > 0 && !(is_mode && solution->loads.points.count > 0);
    const patch_location_t *location =
        at_support ? &problem->supports.points.items->on_patch : &first_point_load(&solution->loads)->on_patch;
    const char *others = is_mode ? "masses" : "loads";
    double x[3];
    location_position(problem->model, location, x);
    return warnings_add(&solution->pool, &solution->warnings, WARNING_TOLERANCE,
                        "point %s, such as the one at " PLACE
                        " on patch %d, give way further on each finer mesh, so "
                        "%s cannot meet the tolerance. Spread the forces, as over a short edge or by a connector",
                        at_support ? "supports" : others, XYZ(x), patch_number(problem->model, location->patch),
                        is_mode ? "the eigenvalues" : "the results, even away from them,");
}

/* Returns the solution that is furthest from meeting the tolerance, or NULL if all do. A static solution meets it
 * if it does so away from its point forces. */
static const solution_t *find_unmet(const problem_t *problem, int count, const solution_t *solutions) {
    const solution_t *worst = NULL;
    for (int k = 0; k < count; k++) {
        const solution_t *solution = &solutions[k];
        if (solution->kind != STATIC_SOLUTION && solution->stop == RM_STOP_UNBOUNDED)
            return solution;
        if (solution->refined && solution->estimate > (worst ? worst->estimate : problem->tolerance))
            worst = solution;
    }
    return worst;
}

static rm_status_t warn_of_tolerance(const problem_t *problem, int count, solution_t *solutions) {
    const solution_t *solution = find_unmet(problem, count, solutions);
    if (!solution)
        return RM_OK;
    if (solution->stop == RM_STOP_UNBOUNDED)
        return warn_of_point_forces(problem, solutions);
    return warnings_add(
        &solutions->pool, &solutions->warnings, WARNING_TOLERANCE,
        "the estimated error is %.2g, over the tolerance of %.2g, on the last mesh, of %d unknowns. %s",
        solution->estimate, problem->tolerance, solution->unknowns,
        solution->stop == RM_STOP_ROUNDING
            ? "Double precision allows no finer mesh: ask for less"
            : "The next would pass the size limit or the memory: raise rm_problem_set_size_limit or "
              "rm_problem_set_memory_limit, use symmetry, or ask for less");
}

/* The modes are those of the undeformed shell, so the preload's deflection must be small too. */
static rm_status_t check_modes(const problem_t *problem, run_t *run, analysis_t *analysis) {
    solution_t *first = analysis->solutions;
    if (analysis->preloaded.space) {
        TRY(warn_of_large_deflection(run, &problem->supports, &analysis->preloaded));
        TRY(warnings_append(&first->pool, &first->warnings, &analysis->preloaded.warnings));
    }
    return warn_of_dead_pressure(run, &problem->loads, analysis->count, first);
}

rm_status_t check_solutions(const problem_t *problem, run_t *run, analysis_t *analysis) {
    const int count = analysis->count;
    solution_t *solutions = analysis->solutions;
    solution_t *first = &solutions[0];
    const warnings_t from_solve = first->warnings;
    first->warnings = (warnings_t){0};
    TRY(warnings_append(&first->pool, &first->warnings, &problem->model->warnings));
    TRY(warnings_append(&first->pool, &first->warnings, &from_solve));
    const loads_t felt = first->kind == VIBRATION_MODE ? loads_part(&problem->loads, HELD_LOADS) : problem->loads;
    TRY(warn_of_gaps_in_sections(first));
    TRY(warn_of_opposite_normals(&felt, first));
    TRY(warn_of_large_offset(first));
    TRY(warn_of_clamped_rotations(&first->pool, first->space, &problem->supports, &first->warnings));
    TRY(warn_of_tolerance(problem, count, solutions));
    if (first->kind == STATIC_SOLUTION)
        TRY(warn_of_large_deflection(run, &problem->supports, first));
    else if (first->kind != TIME_STEP)
        TRY(check_modes(problem, run, analysis));
    for (int k = 1; k < count; k++)
        TRY(warnings_append(&solutions[k].pool, &solutions[k].warnings, &first->warnings));
    return RM_OK;
}
