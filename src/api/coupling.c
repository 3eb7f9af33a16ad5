/* Exchanging forces and motions at a host's own points. */
#include "handles.h"

#include "coupling/transfer.h"

rm_status_t rm_problem_set_coupling_points(rm_problem_t *problem, int count, const double *x) {
    EDIT(problem);
    CHECK(count >= 0, RM_ERROR_ARGUMENT, "the count of points is %d", count);
    if (count > 0)
        REQUIRE(x);
    TRY(check_finite("coupling points", x, 3L * count));
    SCRATCH(scratch);
    host_points_t points;
    TRY(host_points_create(&scratch, problem->data.model, count, x, &points));
    pool_free(&problem->coupling_pool);
    pool_adopt(&problem->coupling_pool, &scratch);
    problem->coupling_points = points;
    remove_coupled_loads(&problem->data.loads);
    problem->data.revision++;
    return RM_OK;
}

static rm_status_t check_count(const rm_problem_t *problem, int count) {
    CHECK(problem->coupling_points.count > 0, RM_ERROR_ARGUMENT,
          "the problem has no coupling points: see rm_problem_set_coupling_points");
    CHECK(count == problem->coupling_points.count, RM_ERROR_ARGUMENT,
          "the count is %d, but the problem has %d coupling points", count, problem->coupling_points.count);
    return RM_OK;
}

rm_status_t rm_problem_set_coupling_forces(rm_problem_t *problem, int count, const double *forces) {
    EDIT(problem);
    TRY(check_count(problem, count));
    REQUIRE(forces);
    TRY(check_finite("coupling forces", forces, 3L * count));
    TRY(replace_coupled_loads(&problem->pool, &problem->coupling_points, forces, &problem->data.loads));
    problem->data.revision++;
    return RM_OK;
}

rm_status_t rm_problem_eval_coupling(const rm_problem_t *problem, const rm_solution_t *solution, rm_field_t field,
                                     int count, double *values) {
    DEFAULT_FLOATS;
    REQUIRE(problem);
    REQUIRE(solution);
    TRY(check_count(problem, count));
    REQUIRE(values);
    const solution_t *data = &solution->data;
    CHECK(data->space->model == problem->data.model, RM_ERROR_ARGUMENT, "the solution is of another problem");
    if (field == RM_FIELD_DISPLACEMENT) {
        transfer_motion(data, data->fields, &problem->coupling_points, values);
        return RM_OK;
    }
    CHECK(field == RM_FIELD_VELOCITY || field == RM_FIELD_ACCELERATION, RM_ERROR_ARGUMENT,
          "a coupling point has a displacement, a velocity and an acceleration, but no field %d", (int)field);
    CHECK(data->kind == TIME_STEP, RM_ERROR_UNSUPPORTED, "only a time step has a velocity and an acceleration");
    transfer_motion(data, field == RM_FIELD_VELOCITY ? data->transient.velocity : data->transient.acceleration,
                    &problem->coupling_points, values);
    return RM_OK;
}
