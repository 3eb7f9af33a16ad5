/* Runs the checks in the order of their warnings, and warns of a tolerance that was not met. */
#include "diagnostics/solution_checks.h"

#include "diagnostics/clamped_rotation.h"
#include "diagnostics/joint_checks.h"
#include "diagnostics/large_deflection.h"
#include "model/locate.h"

static rm_status_t warn_of_point_forces(const problem_t *problem, solution_t *solution) {
    const bool at_load = problem->loads.points.count > 0;
    const patch_location_t *location =
        at_load ? &problem->loads.points.items->on_patch : &problem->supports.points.items->on_patch;
    double x[3];
    location_position(problem->model, location, x);
    return warnings_add(&solution->pool, &solution->warnings, WARNING_TOLERANCE,
                        "point %s, such as the one at " PLACE
                        " on patch %d, carry forces, under which the deflection "
                        "and the energy have no limit. Use the results away from them, or spread the forces",
                        at_load ? "loads" : "supports", XYZ(x), location->patch);
}

static rm_status_t warn_of_tolerance(const problem_t *problem, solution_t *solution) {
    if (problem->tolerance == 0 || solution->stop == RM_STOP_TOLERANCE_MET)
        return RM_OK;
    if (solution->stop == RM_STOP_UNBOUNDED)
        return warn_of_point_forces(problem, solution);
    return warnings_add(
        &solution->pool, &solution->warnings, WARNING_TOLERANCE,
        "the estimated error is %.2g, over the tolerance of %.2g, on the last mesh, of %d unknowns. %s",
        solution->estimate, problem->tolerance, solution->unknowns,
        solution->stop == RM_STOP_ROUNDING
            ? "Double precision allows no finer mesh: ask for less"
            : "The next would pass the size limit or the memory: raise rm_problem_set_size_limit or "
              "rm_problem_set_memory_limit, use symmetry, or ask for less");
}

rm_status_t check_solutions(const problem_t *problem, run_t *run, int count, solution_t *solutions) {
    solution_t *first = &solutions[0];
    TRY(warnings_append(&first->pool, &first->warnings, &problem->model->warnings));
    TRY(warn_of_gaps_in_sections(first));
    TRY(warn_of_opposite_normals(&problem->loads, first));
    TRY(warn_of_clamped_rotations(&first->pool, first->space, &problem->supports, &first->warnings));
    TRY(warn_of_tolerance(problem, first));
    if (first->kind == STATIC_SOLUTION)
        TRY(warn_of_large_deflection(run, &problem->supports, first));
    for (int k = 1; k < count; k++)
        TRY(warnings_append(&solutions[k].pool, &solutions[k].warnings, &first->warnings));
    return RM_OK;
}
