/* Forces at a host's own points: statics, the work that they do, and a beam's closed form. */
#include "shells.h"

#include "base/vec.h"

enum { POINTS = 24 };

typedef struct {
    double x[POINTS][3], force[POINTS][3];
} cloud_t;

/* Around a shell in the box from 0 to 1, on both of its sides and beyond its edges and corners. */
static cloud_t random_cloud(void) {
    cloud_t cloud;
    for (int i = 0; i < POINTS; i++)
        for (int k = 0; k < 3; k++) {
            cloud.x[i][k] = random_between(-0.3, 1.3) - (k == 2 ? 0.5 : 0);
            cloud.force[i][k] = random_between(-1, 1);
        }
    return cloud;
}

static double hole(const double x[3]) {
    return 0.2 - hypot(x[0] - 0.55, x[1] - 0.5);
}

static double slope(const double x[3]) {
    return x[2] - 0.2 * x[0] - 0.1 * x[1];
}

enum { CURVED, TRIMMED, JOINED, LEVEL_SET, KINDS };

/* Its edge at x = 0 has the tag 1. */
static rm_problem_t *shell_of_kind(int kind) {
    rm_geometry_t *geometry =
        kind == LEVEL_SET ? level_geometry(VEC(0, 1, 0, 1, -0.1, 0.4), slope) : new_geometry();
    const spline_t first = kind == CURVED ? cylinder(1, 0, 50 * DEGREES, 0, 1) : rectangle(1, 1);
    const spline_t flange = parallelogram(VEC(1, 0, 0), VEC(0, 0, 0.3), VEC(0, 1, 0));
    if (kind != LEVEL_SET)
        OK(add_spline(geometry, &first));
    if (kind == JOINED)
        OK(add_spline(geometry, &flange));
    if (kind == TRIMMED)
        add_bound(geometry, hole);
    tag_plane(geometry, 0, 0, 1);
    rm_problem_t *problem = new_problem(geometry, 1e6, 0.3, 0.05);
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 4, 4));
    return problem;
}

static cloud_t cloud_for(int kind) {
    cloud_t cloud = random_cloud();
    for (int i = 0; i < POINTS; i++)
        cloud.x[i][2] = 0.5 * cloud.x[i][2] + (kind == CURVED ? 0.8 : 0);
    return cloud;
}

/* On the cylinder a rigid rotation is only all but free of strain, and so is the moment only all but in balance. */
TEST(coupling_forces_keep_their_force_moment_and_work) {
    for (int kind = 0; kind < KINDS; kind++) {
        describe_case("kind %d", kind);
        rm_problem_t *problem = shell_of_kind(kind);
        const cloud_t cloud = cloud_for(kind);
        OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        OK(rm_problem_set_coupling_points(problem, POINTS, cloud.x[0]));
        OK(rm_problem_set_coupling_forces(problem, POINTS, cloud.x[0])); /* these are replaced */
        OK(rm_problem_set_coupling_forces(problem, POINTS, cloud.force[0]));
        const rm_solution_t *solution = solve(problem);
        double u[POINTS][3];
        OK(rm_problem_eval_coupling(problem, solution, RM_FIELD_DISPLACEMENT, POINTS, u[0]));
        values_t sum = reaction(solution, 1);
        double work = 0;
        for (int i = 0; i < POINTS; i++) {
            vec_add(1, cloud.force[i], sum.v);
            cross_add(1, cloud.x[i], cloud.force[i], sum.v + 3);
            work += dot(cloud.force[i], u[i]);
        }
        NEAR(norm(sum.v), 0, 1e-7);
        NEAR(norm(sum.v + 3), 0, kind == CURVED ? 1e-3 : 1e-7);
        CLOSE(work, 2 * energy(solution), 1e-8);
    }
}

static void rigid_motion(const double x[3], const double normal[3], double *values) {
    (void)normal;
    const double rotation[3] = {2e-3, -1e-3, 3e-3};
    vec_copy(VEC(1e-3, 2e-3, -1e-3), values);
    cross_add(1, rotation, x, values);
    vec_copy(rotation, values + 3);
}

TEST(coupling_points_follow_a_rigid_motion) {
    for (int kind = TRIMMED; kind < KINDS; kind++) {
        describe_case("kind %d", kind);
        rm_problem_t *problem = shell_of_kind(kind);
        const cloud_t cloud = cloud_for(kind);
        OK(rm_problem_add_motion_fn(problem, 1, RM_SUPPORT_CLAMPED, call_value_fn, value_context(rigid_motion, 6)));
        OK(rm_problem_set_coupling_points(problem, POINTS, cloud.x[0]));
        double u[POINTS][3];
        OK(rm_problem_eval_coupling(problem, solve(problem), RM_FIELD_DISPLACEMENT, POINTS, u[0]));
        for (int i = 0; i < POINTS; i++) {
            double expected[6];
            rigid_motion(cloud.x[i], NULL, expected);
            ALL_NEAR(u[i], expected, 3, 1e-9);
        }
    }
}

/* A unit pressure, as forces at the middles of a grid's cells, stores q^2 L^5 b / (40 D) in a cantilever. */
TEST(coupling_forces_meet_the_tolerance_as_a_distributed_load) {
    enum { ALONG = 60, ACROSS = 6, CELLS = ALONG * ACROSS };
    static double x[CELLS][3];
    static double force[CELLS][3];
    for (int j = 0; j < ACROSS; j++)
        for (int i = 0; i < ALONG; i++) {
            vec_copy(VEC((i + 0.5) / ALONG, 0.1 * (j + 0.5) / ACROSS, 0.005), x[j * ALONG + i]);
            force[j * ALONG + i][2] = 0.1 / CELLS;
        }
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 0.1)), 12e9, 0, 0.01);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_set_coupling_points(problem, CELLS, x[0]));
    OK(rm_problem_set_coupling_forces(problem, CELLS, force[0]));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    EXPECT(result(solution, RM_RESULT_UNKNOWNS) < 2000);
    EXPECT(field_at(solution, RM_FIELD_SINGULARITY, x[CELLS / 2 + ALONG / 2]).v[0] == 0);
    CLOSE(energy(solution), 0.1 / (40 * 1e3), 1e-3);
}

/* A free plate of mass m under forces with no moment about its centre has the acceleration F / m. */
TEST(coupling_points_have_a_steps_velocity_and_acceleration) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1e15, 0, 0.1);
    OK(rm_problem_set_material(problem, RM_ALL, 1e9, 0, 20));
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    OK(rm_problem_set_coupling_points(problem, 2, VEC(-0.2, 0.5, 0.1, 1.2, 0.5, 0.1)));
    OK(rm_problem_set_coupling_forces(problem, 2, VEC(0, 3, 0, 0, 3, 0)));
    OK(rm_problem_set_coupling_forces(problem, 2, VEC(0, 0, 3, 0, 0, 3)));
    rm_solution_t *step;
    OK(rm_problem_solve_step(problem, NULL, 0.5, &step));
    const rm_field_t fields[3] = {RM_FIELD_DISPLACEMENT, RM_FIELD_VELOCITY, RM_FIELD_ACCELERATION};
    const double expected[3] = {3 * 0.5 * 0.5 / 2, 3 * 0.5, 3};
    double values[3][6];
    for (int k = 0; k < 3; k++)
        OK(rm_problem_eval_coupling(problem, step, fields[k], 2, values[k]));
    rm_solution_destroy(step);
    for (int k = 0; k < 3; k++)
        CLOSE(values[k][5], expected[k], 1e-3);
}

TEST(held_coupling_forces_and_other_point_loads_outlast_new_ones) {
    rm_problem_t *problem = shell_of_kind(JOINED);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_set_coupling_points(problem, 1, VEC(0.5, 1.2, 0.1)));
    OK(rm_problem_set_coupling_forces(problem, 1, VEC(1, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    OK(rm_problem_set_coupling_forces(problem, 1, VEC(10, 0, 0)));
    OK(rm_problem_add_point_force(problem, VEC(0.5, 0.5, 0), VEC(100, 0, 0)));
    OK(rm_problem_set_coupling_forces(problem, 1, VEC(1000, 0, 0)));
    CLOSE(reaction(solve(problem), 1).v[0], -1101, 1e-9);
    OK(rm_problem_set_coupling_points(problem, 0, NULL));
    CLOSE(reaction(solve(problem), 1).v[0], -101, 1e-9);
}

TEST(bad_coupling_calls_name_their_cause) {
    rm_problem_t *problem = shell_of_kind(JOINED);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    const rm_solution_t *solution = solve(problem);
    double values[3];
    FAILS(rm_problem_set_coupling_forces(problem, 1, VEC(0, 0, 1)), RM_ERROR_ARGUMENT, "no coupling points");
    OK(rm_problem_set_coupling_points(problem, 1, VEC(0.5, 0.5, 0.1)));
    FAILS(rm_problem_set_coupling_points(problem, -1, values), RM_ERROR_ARGUMENT, "count");
    FAILS(rm_problem_set_coupling_points(problem, 2, VEC(0, 0, 0, 500, 500, 0)), RM_ERROR_ARGUMENT, "same unit");
    FAILS(rm_problem_set_coupling_points(problem, 1, VEC(1e300, 0, 0)), RM_ERROR_ARGUMENT, "far from");
    FAILS(rm_problem_set_coupling_forces(problem, 2, VEC(0, 0, 1, 0, 0, 1)), RM_ERROR_ARGUMENT, "has 1 coupling");
    FAILS(rm_problem_set_coupling_forces(problem, 1, VEC(0, NAN, 1)), RM_ERROR_ARGUMENT, "coupling forces");
    FAILS(rm_problem_eval_coupling(problem, solution, RM_FIELD_MOMENT, 1, values), RM_ERROR_ARGUMENT, "no field");
    FAILS(rm_problem_eval_coupling(problem, solution, RM_FIELD_VELOCITY, 1, values), RM_ERROR_UNSUPPORTED, "step");
    rm_problem_t *other = shell_of_kind(TRIMMED);
    OK(rm_problem_set_coupling_points(other, 1, VEC(0.5, 0.5, 0.1)));
    FAILS(rm_problem_eval_coupling(other, solution, RM_FIELD_DISPLACEMENT, 1, values), RM_ERROR_ARGUMENT,
          "another");
}
