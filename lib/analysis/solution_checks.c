#include "analysis/solution_checks.h"

#include "analysis/joint_checks.h"
#include "analysis/large_deflection.h"
#include "constraint/clamped_rotation.h"
#include "space/places.h"

static rm_status_t warn_of_point_forces(const task_t *task, state_t *state) {
    const bool at_load = task->loads.points.count > 0;
    const place_t *place = at_load ? &task->loads.points.items->place : &task->supports.points.items->place;
    double x[3];
    place_position(task->model, place, x);
    return warnings_add(&state->pool, &state->warnings, WARNING_TOLERANCE,
                        "point %s, such as the one at " PLACE
                        " on patch %d, carry forces, under which the deflection "
                        "and the energy have no limit. Use the results away from them, or spread the forces",
                        at_load ? "loads" : "supports", XYZ(x), place->patch);
}

static rm_status_t warn_of_tolerance(const task_t *task, state_t *state) {
    if (task->tolerance == 0 || state->stop == RM_STOP_TOLERANCE_MET)
        return RM_OK;
    if (state->stop == RM_STOP_UNBOUNDED)
        return warn_of_point_forces(task, state);
    return warnings_add(
        &state->pool, &state->warnings, WARNING_TOLERANCE,
        "the estimated error is %.2g, over the tolerance of %.2g, on the last mesh, of %d unknowns. %s",
        state->estimate, task->tolerance, state->unknowns,
        state->stop == RM_STOP_ROUNDING
            ? "Double precision allows no finer mesh: ask for less"
            : "The next would pass the size limit or the memory: raise rm_problem_set_size_limit or "
              "rm_problem_set_memory_limit, use symmetry, or ask for less");
}

rm_status_t check_solutions(const task_t *task, run_t *run, int count, state_t *states) {
    state_t *first = &states[0];
    TRY(warnings_append(&first->pool, &first->warnings, &task->model->warnings));
    TRY(warn_of_gaps_in_sections(first));
    TRY(warn_of_opposite_normals(&task->loads, first));
    TRY(warn_of_clamped_rotations(&first->pool, first->space, &task->supports, &first->warnings));
    TRY(warn_of_tolerance(task, first));
    if (first->kind == STATIC_STATE)
        TRY(warn_of_large_deflection(run, &task->supports, first));
    for (int k = 1; k < count; k++)
        TRY(warnings_append(&states[k].pool, &states[k].warnings, &first->warnings));
    return RM_OK;
}
