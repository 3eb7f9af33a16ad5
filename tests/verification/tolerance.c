/* Solving to a tolerance. `make accuracy` holds the estimate against many more shells. */
#include "shells.h"

#include "adapt/extrapolation.h"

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

static void disc_shape(double r, double s, double x[3]) {
    x[0] = r * cos(s);
    x[1] = r * sin(s);
    x[2] = 0;
}

TEST(plates_meet_their_closed_forms_from_thick_to_thin) {
    for (int k = 1; k <= 4; k++) {
        const double t = pow(10, -k), D = t * t * t / (12 * 0.91), shear = 5.0 / 6 * t / 2.6;
        describe_case("thickness %g", t);
        rm_problem_t *disc = new_problem(shape_geometry(VEC(0, 1, 0, 2 * M_PI), disc_shape), 1, 0.3, t);
        OK(rm_problem_add_support(disc, R_MAX, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(disc, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        expect_within_estimate(disc, M_PI / (384 * D) + M_PI / (16 * shear), 1e-3);

        rm_problem_t *square = new_problem(spline_geometry(rectangle(1, 1)), 1, 0.3, t);
        for (int tag = R_MIN; tag <= S_MAX; tag++)
            OK(rm_problem_add_support(square, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
        OK(rm_problem_add_load(square, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        double navier = 0;
        for (int m = 1; m < 200; m += 2)
            for (int n = 1; n < 200; n += 2) {
                const double wave = M_PI * M_PI * (m * m + n * n);
                navier += 32 / (pow(M_PI, 4) * m * m * n * n) * (1 / (D * wave * wave) + 1 / (shear * wave));
            }
        expect_within_estimate(square, navier, 1e-3);
    }
}

static double estimate_after(const double *changes, int count) {
    history_t history = {0};
    for (int k = 0; k < count; k++)
        history_add(&history, changes[k]);
    return history_estimate(&history, false);
}

TEST(a_creeping_sequence_does_not_pass_as_converged) {
    EXPECT(estimate_after(VEC(1e-5), 1) == 1);
    EXPECT(estimate_after(VEC(2e-5, 5e-5), 2) > 1e-3);
    EXPECT(estimate_after(VEC(1e-4, 1e-4, 1e-4), 3) > 1e-3);
    EXPECT(estimate_after(VEC(0.2, 1e-6), 2) > 1e-3);
    for (int k = 1; k < 10; k++) {
        const double q = k / 10.0;
        EXPECT(estimate_after(VEC(1e-3, 1e-3 * q, 1e-3 * q * q), 3) >= 1e-3 * q * q * q / (1 - q));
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

/* The deflection away from the force is finite: a clamped disc's, by Mindlin's closed form. */
TEST(a_point_force_stops_the_climb_and_says_so) {
    const double t = 0.01, D = t * t * t / (12 * 0.91), shear = 5.0 / 6 * t / 2.6, r = 0.5;
    rm_problem_t *disc = new_problem(shape_geometry(VEC(0, 1, 0, 2 * M_PI), disc_shape), 1, 0.3, t);
    OK(rm_problem_add_support(disc, R_MAX, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_point_force(disc, VEC(r, 0, 0), VEC(0, 0, 1)));
    const rm_solution_t *solution = solve(disc);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_UNBOUNDED, 0);
    NEAR(result(solution, RM_RESULT_ERROR_ESTIMATE), 1, 0);
    CLOSE(displacement(solution, VEC(0, 0, 0)).v[2],
          (1 - r * r + 2 * r * r * log(r)) / (16 * M_PI * D) - log(r) / (2 * M_PI * shear), 1e-3);
}

TEST(new_loads_reuse_every_step) {
    rm_problem_t *problem = roof();
    const double first = energy(solve(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -90)));
    const rm_solution_t *again = solve(problem);
    CLOSE(energy(again), 4 * first, 1e-9);
    NEAR(result(again, RM_RESULT_FACTORISATION_SECONDS), 0, 0);
}
