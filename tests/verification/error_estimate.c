/* The error estimate and its indicator, on given meshes. */
#include "plates.h"

static rm_problem_t *pressed_square(double thickness) {
    rm_problem_t *problem = navier_plate(1, thickness);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_set_error_estimate(problem, 1));
    return problem;
}

TEST(the_estimate_of_a_given_mesh_is_near_its_true_error) {
    for (int degree = 2; degree <= 3; degree++)
        for (int spans = 3; spans <= 6; spans += 3) {
            describe_case("degree %d on %d spans", degree, spans);
            const rm_solution_t *solution = solve_on(pressed_square(0.02), degree, spans, spans);
            const double error = 1 - energy(solution) / navier_energy(0.02);
            BETWEEN(result(solution, RM_RESULT_ERROR_ESTIMATE) / error, 0.5, 4);
        }
}

TEST(a_solution_stands_if_its_estimate_does_not_fit_the_memory) {
    rm_problem_t *problem = pressed_square(0.02);
    OK(rm_problem_set_memory_limit(problem, 5 << 20));
    const rm_solution_t *solution = solve_on(problem, 2, 16, 16);
    NEAR(result(solution, RM_RESULT_ERROR_ESTIMATE), 1, 0);
    CLOSE(energy(solution), navier_energy(0.02), 1e-2);
}

TEST(an_estimate_changes_no_result_and_is_given_only_on_request) {
    rm_problem_t *problem = pressed_square(0.02);
    const rm_solution_t *with = solve_on(problem, 3, 4, 4);
    OK(rm_problem_set_error_estimate(problem, 0));
    const rm_solution_t *without = solve(problem);
    NEAR(energy(with), energy(without), 0);
    double value;
    FAILS(rm_solution_get(with, RM_RESULT_STOP, &value), RM_ERROR_UNSUPPORTED, "given mesh");
    FAILS(rm_solution_get(without, RM_RESULT_ERROR_ESTIMATE, &value), RM_ERROR_UNSUPPORTED, "set_error_estimate");
    FAILS(rm_solution_eval(without, RM_FIELD_ERROR_INDICATOR, 1, VEC(0.5, 0.5, 0), &value), RM_ERROR_UNSUPPORTED,
          "set_error_estimate");
}

/* A cantilever plate is singular where its clamped edge meets a free one. */
TEST(the_indicator_sums_to_the_estimate_and_peaks_at_a_singular_corner) {
    enum { SPANS = 6 };
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(1, 0, 0)));
    OK(rm_problem_set_error_estimate(problem, 1));
    const rm_solution_t *solution = solve_on(problem, 3, SPANS, SPANS);
    const double at_corner = field_at(solution, RM_FIELD_ERROR_INDICATOR, VEC(0.01, 0.01, 0)).v[0];
    double sum = 0;
    for (int j = 0; j < SPANS; j++)
        for (int i = 0; i < SPANS; i++)
            sum += field_at(solution, RM_FIELD_ERROR_INDICATOR, VEC((i + 0.5) / SPANS, (j + 0.5) / SPANS, 0)).v[0];
    CLOSE(sum, result(solution, RM_RESULT_ERROR_ESTIMATE), 1e-12);
    BETWEEN(2 * at_corner / sum, 0.6, 1);
}

/* Mindlin's frequency equation, for the wavenumber squared k2:
 *     (S k2 - rho t w2) (D k2 + S - rho t^3 w2 / 12) = S^2 k2. */
static double navier_eigenvalue(double k2, double t) {
    const double D = plate_bending(t);
    const double S = plate_shear(t);
    const double a = pow(t, 4) / 12;
    const double b = t * (D * k2 + S) + S * k2 * pow(t, 3) / 12;
    const double c = S * D * k2 * k2;
    return 2 * c / (b + sqrt(b * b - 4 * a * c));
}

static double eigenvalue(const modes_t *modes, int k) {
    return pow(2 * M_PI * modes->value[k], 2);
}

TEST(the_estimate_of_a_frequency_is_near_its_true_error) {
    rm_problem_t *problem = pressed_square(0.02);
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 5, 5));
    const modes_t modes = vibrate(problem, 3);
    for (int k = 0; k < 3; k++) {
        const double error = eigenvalue(&modes, k) / navier_eigenvalue(M_PI * M_PI * (k == 0 ? 2 : 5), 0.02) - 1;
        BETWEEN(result(modes.mode[k], RM_RESULT_ERROR_ESTIMATE) / error, 0.5, 4);
    }
}

/* They have from 1 to 14 half waves along the plate, and the first mesh has 7 spans. */
TEST(many_close_frequencies_all_meet_the_tolerance) {
    enum { COUNT = 14 };
    const modes_t modes = vibrate(navier_plate(10, 0.01), COUNT);
    for (int k = 0; k < COUNT; k++) {
        NEAR(result(modes.mode[k], RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
        CLOSE(eigenvalue(&modes, k), navier_eigenvalue(M_PI * M_PI * (1 + pow((k + 1) / 10.0, 2)), 0.01), 1e-3);
    }
}

/* A long and a square plate, side by side. The square one is pressed so that it buckles at 1.1 times the long one's
 * factor, in a mode that any mesh holds. The long one buckles in 24 half waves. */
static rm_problem_t *long_and_square_plates(double t) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t plates[2] = {rectangle(24, 1), parallelogram(VEC(0, 2, 0), VEC(24, 0, 0), VEC(0, 24, 0))};
    for (int k = 0; k < 2; k++) {
        OK(add_spline(geometry, &plates[k]));
        for (rm_side_t side = RM_SIDE_R_MIN; side <= RM_SIDE_S_MAX; side++)
            OK(rm_geometry_tag_side(geometry, k, side, 4 * k + R_MIN + (int)side));
    }
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, t);
    for (int tag = 1; tag <= 8; tag++)
        OK(rm_problem_add_support(problem, tag, RM_FIX_UZ | RM_FIX_R_CONORMAL));
    for (int k = 0; k < 2; k++) {
        const double force = 4 * M_PI * M_PI * plate_bending(t) * (k == 0 ? 1 : 1 / (1.1 * 24 * 24));
        OK(rm_problem_add_support(problem, 4 * k + R_MIN, RM_FIX_UX));
        OK(rm_problem_add_support(problem, 4 * k + S_MIN, RM_FIX_UY));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 4 * k + R_MAX, VEC(-force, 0, 0)));
    }
    return problem;
}

/* Bryan's k = 4, less what shear takes. */
TEST(short_buckles_do_not_hide_behind_a_mode_that_has_converged) {
    const double t = 0.02;
    const modes_t modes = buckle(long_and_square_plates(t), 1);
    NEAR(result(modes.mode[0], RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    CLOSE(modes.value[0], 1 / (1 + 2 * M_PI * M_PI * plate_bending(t) / plate_shear(t)), 1e-3);
}

TEST(a_given_mesh_that_cannot_hold_the_short_buckles_has_no_estimate) {
    rm_problem_t *problem = long_and_square_plates(0.02);
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 6, 6));
    OK(rm_problem_set_error_estimate(problem, 1));
    const modes_t modes = buckle(problem, 1);
    CLOSE(modes.value[0], 1.1, 1e-2);
    NEAR(result(modes.mode[0], RM_RESULT_ERROR_ESTIMATE), 1, 0);
}
