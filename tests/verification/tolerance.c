/* Solving to a tolerance. `make accuracy` holds the estimate against many more shells. */
#include "plates.h"

static void expect_within_estimate(rm_problem_t *problem, double converged, double tolerance) {
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    BETWEEN(result(solution, RM_RESULT_ERROR_ESTIMATE), 0, tolerance);
    CLOSE(energy(solution), converged, tolerance);
}

TEST(the_papers_shells_need_no_mesh) {
    expect_within_estimate(roof(), 4842.81, 1e-3);
    expect_within_estimate(paraboloid(0.01), 1.6816e-3, 1e-3);
    expect_within_estimate(flower(), 5.05298e-4, 1e-3);
    rm_problem_t *problem = roof();
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    FAILS(rm_solution_get(solve(problem), RM_RESULT_ERROR_ESTIMATE, &(double){0}), RM_ERROR_UNSUPPORTED,
          "given mesh");
    FAILS(rm_problem_set_tolerance(problem, 0), RM_ERROR_ARGUMENT, "tolerance is 0");
    OK(rm_problem_set_tolerance(problem, 3e-5));
    expect_within_estimate(problem, 4842.81, 3e-5);
}

TEST(plates_meet_their_closed_forms_from_thick_to_thin) {
    for (int k = 1; k <= 4; k++) {
        const double t = pow(10, -k);
        describe_case("thickness %g", t);
        rm_problem_t *disc = clamped_disc(t);
        OK(rm_problem_add_load(disc, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        expect_within_estimate(disc, M_PI / (384 * plate_bending(t)) + M_PI / (16 * plate_shear(t)), 1e-3);

        rm_problem_t *square = navier_plate(1, t);
        OK(rm_problem_add_load(square, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        expect_within_estimate(square, navier_energy(t), 1e-3);
    }
}

TEST(a_locked_shell_stopped_by_its_size_limit_says_so) {
    rm_problem_t *problem = paraboloid(1e-4);
    OK(rm_problem_set_size_limit(problem, 5000));
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_SIZE_LIMIT, 0);
    NEAR(result(solution, RM_RESULT_LOCKING_FREE), 1, 0);
    BETWEEN(result(solution, RM_RESULT_UNKNOWNS), 1000, 5000);
    BETWEEN(result(solution, RM_RESULT_ERROR_ESTIMATE), 1e-2, 1);
}

TEST(a_memory_limit_leaves_the_best_solution_so_far) {
    rm_problem_t *problem = roof();
    OK(rm_problem_set_tolerance(problem, 1e-9));
    OK(rm_problem_set_memory_limit(problem, 40 << 20));
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_SIZE_LIMIT, 0);
    CLOSE(energy(solution), 4842.81, 1e-2);
}

TEST(new_loads_reuse_a_mesh_that_still_meets_the_tolerance) {
    rm_problem_t *problem = roof();
    const double first = energy(solve(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -90)));
    const rm_solution_t *again = solve(problem);
    CLOSE(energy(again), 4 * first, 1e-9);
    NEAR(result(again, RM_RESULT_FACTORISATION_SECONDS), 0, 0);
}

/* The load of the second solve bends the roof where the first mesh is coarse. */
TEST(new_loads_that_need_another_mesh_get_that_of_a_fresh_problem) {
    rm_problem_t *problems[2] = {roof(), roof()};
    solve(problems[0]);
    const rm_solution_t *solutions[2];
    for (int k = 0; k < 2; k++) {
        OK(rm_problem_clear_loads(problems[k]));
        OK(rm_problem_add_point_force(problems[k], VEC(0, 10, 25), VEC(0, 0, -1)));
        solutions[k] = solve(problems[k]);
    }
    BETWEEN(result(solutions[0], RM_RESULT_ERROR_ESTIMATE), 0, 1e-3);
    CLOSE(energy(solutions[0]), energy(solutions[1]), 1e-12);
}

TEST(a_shell_with_no_load_has_no_error) {
    rm_problem_t *problem = roof();
    OK(rm_problem_clear_loads(problem));
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    NEAR(result(solution, RM_RESULT_ERROR_ESTIMATE), 0, 0);
}
