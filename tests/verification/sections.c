/* Laminates, heat, weight and springs. */
#include "shells.h"

#include "base/vec.h"

#include <lapacke.h>

static rm_ply_t ply(double thickness, double degrees, double poisson) {
    return (rm_ply_t){thickness, degrees, 25, 1, poisson, 0.5, 0.5, 0.2, 1, 0, 0};
}

static rm_problem_t *laminated(rm_geometry_t *geometry, int count, const rm_ply_t *plies) {
    rm_problem_t *problem = new_problem(geometry, 1, 0, 1);
    OK(rm_problem_set_laminate(problem, RM_ALL, count, plies));
    return problem;
}

static void sine_pressure(const double x[3], const double n[3], double *pressure) {
    (void)n;
    *pressure = sin(M_PI * x[0]) * sin(M_PI * x[1] / 2);
}

/* Navier's solution for a cross-ply plate of 1 x 2: the amplitudes of u, v, w and the two rotations. */
static double navier_deflection(int count, const rm_ply_t *plies, double t) {
    const double a = M_PI, b = M_PI / 2, divisor = 1 - 0.25 * 0.25 / 25;
    double K[5][5] = {{0}}, amplitudes[5] = {0, 0, 1, 0, 0}, bottom = -t / 2;
    for (const rm_ply_t *own = plies; own < plies + count; own++) {
        for (int q = -1; q <= 1; q += 2) {
            const bool along = own->degrees == 0;
            const double z = bottom + own->thickness * (1 + q / sqrt(3)) / 2;
            const double e[5][5] = {{-a, 0, 0, -a * z, 0},
                                    {0, -b, 0, 0, -b * z},
                                    {b, a, 0, b * z, a * z},
                                    {0, 0, a, 1, 0},
                                    {0, 0, b, 0, 1}};
            const double Q[5][5] = {{(along ? 25 : 1) / divisor, 0.25 / divisor},
                                    {0.25 / divisor, (along ? 1 : 25) / divisor},
                                    {[2] = 0.5},
                                    {[3] = (along ? 0.5 : 0.2) / 1.2},
                                    {[4] = (along ? 0.2 : 0.5) / 1.2}};
            for (int k = 0; k < 625; k++)
                K[k % 5][k / 5 % 5] +=
                    own->thickness / 2 * e[k / 25 % 5][k % 5] * Q[k / 25 % 5][k / 125] * e[k / 125][k / 5 % 5];
        }
        bottom += own->thickness;
    }
    EXPECT(LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', 5, 1, (double *)K, 5, amplitudes, 5) == 0);
    return amplitudes[2];
}

TEST(cross_ply_plates_meet_naviers_solution) {
    const rm_ply_t plies[3] = {ply(0.03, 0, 0.25), ply(0.04, 90, 0.25), ply(0.03, 0, 0.25)};
    for (int k = 0; k < 4; k++) {
        const int count = 2 + k % 2;
        describe_case("%d plies, locking-free %d", count, k / 2);
        rm_problem_t *problem = laminated(spline_geometry(rectangle(1, 2)), count, plies);
        for (int tag = R_MIN; tag <= S_MAX; tag++)
            OK(rm_problem_add_support(problem, tag, RM_SUPPORT_DIAPHRAGM | RM_FIX_R_CONORMAL));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn,
                                  value_context(sine_pressure, 1)));
        OK(rm_problem_set_locking_free(problem, k / 2));
        OK(rm_problem_set_shear_factor(problem, 5.0 / 6));
        CLOSE(displacement(solve_on(problem, 5, 10, 10), VEC(0.5, 1, 0)).v[2],
              navier_deflection(count, plies, count == 2 ? 0.07 : 0.1), 1e-7);
    }
}

static rm_problem_t *pulled(rm_problem_t *problem, double force) {
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MIN, VEC(-force, 0, 0)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(force, 0, 0)));
    return problem;
}

/* Of the strip 2 x 1; above 0 where the top face is the longer. */
static double curvature(const rm_solution_t *solution) {
    return 2 * displacement(solution, VEC(1, 0.5, 0)).v[2] - displacement(solution, VEC(0, 0.5, 0)).v[2] -
           displacement(solution, VEC(2, 0.5, 0)).v[2];
}

static values_t ply_stresses(const rm_solution_t *solution, int number, double height) {
    values_t stress = {{0}};
    OK(rm_solution_eval_ply(solution, number, height, 1, VEC(0.7, 0.4, 0), stress.v));
    return stress;
}

/* The stiff ply is at the bottom, so the top stretches more. */
TEST(a_0_90_strip_curls_towards_its_stiff_ply) {
    const double h = 0.05, A = 26 * h, B = -12 * h * h, D = 26 * h * h * h / 3, bend = -B / (A * D - B * B),
                 stretch = D / (A * D - B * B);
    rm_problem_t *problem =
        pulled(laminated(spline_geometry(rectangle(2, 1)), 2, (rm_ply_t[]){ply(h, 0, 0), ply(h, 90, 0)}), 1);
    const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
    CLOSE(curvature(solution), bend, 1e-9);
    ALL_NEAR(ply_stresses(solution, 0, -1).v, VEC(25 * (stretch - h * bend), 0, 0, 0, 0), 5, 1e-7);
    ALL_NEAR(ply_stresses(solution, 1, 0).v, VEC(0, stretch + h / 2 * bend, 0, 0, 0), 5, 1e-7);
    CLOSE(field_at(solution, RM_FIELD_STRESS_TOP, VEC(1, 0.5, 0)).v[0], stretch + h * bend, 1e-9);
    FAILS(rm_solution_eval_ply(solution, 2, 0, 1, VEC(0, 0, 0), (double[5]){0}), RM_ERROR_ARGUMENT, "no ply 2");

    double matrix[36] = {[0] = A, [3] = B, [18] = B, [21] = D, [7] = 1, [14] = 1, [28] = 1, [35] = 1};
    OK(rm_problem_set_section(problem, 0, matrix, VEC(1, 0, 0, 1), NULL));
    solution = solve(problem);
    CLOSE(curvature(solution), bend, 1e-9);
    FAILS(rm_solution_eval(solution, RM_FIELD_STRESS_TOP, 1, VEC(0, 0, 0), (double[9]){0}), RM_ERROR_UNSUPPORTED,
          "no stresses");
    OK(rm_solution_write_vtk(solution, scratch_path("section.vtu")));
    matrix[3] = 0;
    FAILS(rm_problem_set_section(problem, 0, matrix, VEC(1, 0, 0, 1), NULL), RM_ERROR_ARGUMENT, "not symmetric");
    matrix[3] = matrix[18] = 1;
    FAILS(rm_problem_set_section(problem, 0, matrix, VEC(1, 0, 0, 1), NULL), RM_ERROR_ARGUMENT,
          "not positive definite");
    FAILS(rm_problem_set_laminate(problem, 0, 2, (rm_ply_t[]){ply(h, 0, 0), ply(h, 0, 5)}), RM_ERROR_ARGUMENT,
          "ply 1: the stiffness is not positive definite");
}

TEST(a_plys_angle_is_right_handed_from_the_fibre_direction) {
    const double c = cos(30 * DEGREES), s = sin(30 * DEGREES);
    rm_problem_t *problem =
        pulled(laminated(spline_geometry(rectangle(2, 1)), 1, (rm_ply_t[]){ply(1, 10, 0.25)}), 1);
    OK(rm_problem_set_fibre_direction(problem, 0, VEC(cos(20 * DEGREES), sin(20 * DEGREES), 7)));
    const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
    ALL_NEAR(ply_stresses(solution, 0, 0).v, VEC(c * c, s * s, -c * s, 0, 0), 5, 1e-10);
    CLOSE(energy(solution), pow(c, 4) / 25 + pow(s, 4) + c * c * s * s * (2 - 0.02), 1e-10);
    OK(rm_problem_set_fibre_direction(problem, 0, VEC(0, 0, 1)));
    FAILS(try_solve(problem), RM_ERROR_ARGUMENT, "along the normal");
}

static void swirl(const double x[3], const double n[3], double *direction) {
    (void)n;
    vec_copy(VEC(cos(x[1]), sin(x[1] + x[0]), 0.5), direction);
}

static void warmth(const double x[3], const double n[3], double *heat) {
    (void)n;
    heat[0] = 1 + x[0] * x[1];
    heat[1] = 3 * sin(x[0]);
}

/* Away from the corners, which are singular. */
static double inner_residual(const rm_solution_t *solution, rm_field_t field) {
    double sum = 0;
    for (int k = 0; k < 50; k++)
        sum += norm(field_at(solution, field, VEC(random_between(-0.1, 0.1), random_between(-0.1, 0.1), 0)).v);
    return sum;
}

/* The strong form knows nothing of the weak one, so its residual falls only if both have the same section. */
TEST(a_heated_laminate_with_curved_fibres_is_in_equilibrium) {
    const rm_ply_t plies[2] = {{0.2, 20, 3, 1, 0.3, 0.7, 0.6, 0.4, 1, 0.1, 1},
                               {0.1, -40, 2, 1, 0.2, 0.5, 0.5, 0.4, 3, 0.3, 0.6}};
    for (int mixed = 0; mixed < 2; mixed++) {
        rm_problem_t *problem = laminated(shape_geometry(VEC(-0.5, 0.5, -0.5, 0.5), saddle_shape), 2, plies);
        OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
        OK(rm_problem_set_fibre_direction_fn(problem, 0, call_value_fn, value_context(swirl, 3)));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_TEMPERATURE, 0, call_value_fn, value_context(warmth, 2)));
        OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, 0, VEC(0.01, 0, -0.02)));
        OK(rm_problem_set_locking_free(problem, mixed));
        const rm_solution_t *coarse = solve_on(problem, 3, 8, 8), *fine = solve_on(problem, 3, 32, 32);
        for (int field = RM_FIELD_FORCE_RESIDUAL; field <= RM_FIELD_MOMENT_RESIDUAL; field++)
            BETWEEN(inner_residual(fine, (rm_field_t)field) / inner_residual(coarse, (rm_field_t)field), 0, 0.08);
    }
}

TEST(a_heated_free_shell_grows_without_stress) {
    for (int mixed = 0; mixed < 2; mixed++) {
        rm_problem_t *problem = new_problem(spline_geometry(sphere_zone(2, 0, 1.5, 0.1, 1)), 1, 0.3, 0.2);
        OK(rm_problem_allow_rigid_motion(problem, 1));
        OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(10, 0)));
        FAILS(try_solve(problem), RM_ERROR_ARGUMENT, "rm_problem_set_expansion");
        OK(rm_problem_set_expansion(problem, RM_ALL, 0.01));
        OK(rm_problem_set_locking_free(problem, mixed));
        const rm_solution_t *solution = solve(problem);
        const double a[3] = {1.2, 0.96, 1.28}, b[3] = {1.92, 0, 0.56};
        CLOSE(distance(displacement(solution, a).v, displacement(solution, b).v), 0.1 * distance(a, b), 1e-8);
        NEAR(field_at(solution, RM_FIELD_VON_MISES_TOP, a).v[0], 0, 1e-9);
        NEAR(energy(solution), 0, 1e-14);
        NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    }
}

/* The point support carries only rounding, which must not pass for a force. */
TEST(a_strip_that_bends_freely_under_a_gradient_meets_its_tolerance_on_a_coarse_mesh) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 0.1)), 200e9, 0, 0.005);
    OK(rm_problem_set_expansion(problem, 0, 1e-5));
    OK(rm_problem_add_support(problem, R_MIN, RM_FIX_UX | RM_FIX_R_TANGENT));
    OK(rm_problem_add_point_support(problem, VEC(0, 0.05, 0), RM_FIX_UY | RM_FIX_UZ | RM_FIX_RX));
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, 0, VEC(0, 2000)));
    const rm_solution_t *solution = solve(problem);
    CLOSE(displacement(solution, VEC(1, 0.05, 0)).v[2], -0.01, 1e-6);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    BETWEEN(result(solution, RM_RESULT_UNKNOWNS), 1, 5000);
}

TEST(a_clamped_plate_stays_flat_under_a_gradient_and_buckles_when_warm) {
    const double t = 0.01, D = t * t * t / (12 * 0.91), moment = -D * 1.3 * 2e-5 * 300;
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1, 0.3, t);
    OK(rm_problem_set_expansion(problem, 0, 2e-5));
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, 0, VEC(0, 300)));
    const rm_solution_t *solution = solve(problem);
    ALL_CLOSE(field_at(solution, RM_FIELD_PRINCIPAL_MOMENTS, VEC(0.3, 0.4, 0)).v, VEC(moment, moment), 2, 1e-9);
    NEAR(displacement(solution, VEC(0.5, 0.5, 0)).v[2], 0, 1e-13);
    CLOSE(energy(solution), -moment * 2e-5 * 300, 1e-9);
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, 0, VEC(1, -300)));
    /* Levy's thin clamped square buckles under 5.304 pi^2 D each way. */
    CLOSE(buckle(problem, 1).value[0] * t * 2e-5 / 0.7, 5.304 * M_PI * M_PI * D, 3e-3);
}

TEST(a_bimetal_strip_has_timoshenkos_curvature) {
    const rm_ply_t plies[2] = {{0.05, 0, 1, 1, 0, 0.5, 0.5, 0.5, 0, 1e-3, 1e-3},
                               {0.05, 0, 1, 1, 0, 0.5, 0.5, 0.5, 0, 3e-3, 3e-3}};
    rm_problem_t *problem = pulled(laminated(spline_geometry(rectangle(2, 1)), 2, plies), 0);
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, 0, VEC(1, 0)));
    const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
    CLOSE(curvature(solution), 1.5 * 2e-3 / 0.1, 1e-9);
    CLOSE(ply_stresses(solution, 0, 1).v[0], 1e-3, 1e-9);
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, 0, VEC(0, 0, 1)));
    FAILS(try_solve(problem), RM_ERROR_ARGUMENT, "density");
}

TEST(a_foundation_carries_a_plates_weight_and_sets_its_frequency) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(2, 1)), 1e6, 0.3, 0.1);
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, -10)));
    OK(rm_problem_add_foundation(problem, 0, 4, 0));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "translate along (1, 0, 0)");
    OK(rm_problem_add_foundation(problem, RM_ALL, 0, 0.1));
    const rm_solution_t *solution = solve(problem);
    CLOSE(displacement(solution, VEC(1.3, 0.2, 0)).v[2], -0.25, 1e-6);
    ALL_CLOSE(reaction(solution, RM_FOUNDATIONS).v, VEC(0, 0, 2, 1, -2, 0), 6, 1e-6);
    CLOSE(2 * M_PI * vibrate(problem, 1).value[0], 1, 1e-5);
    FAILS(rm_problem_add_foundation(problem, 0, -1, 0), RM_ERROR_ARGUMENT, "-1");
    OK(rm_problem_clear_supports(problem));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "(0, 0, 1)");
}

static void double_sine(const double x[3], const double n[3], double *force) {
    (void)n;
    vec_copy(VEC(0.1 * cos(M_PI * x[0]) * sin(M_PI * x[1]), 0, sin(M_PI * x[0]) * sin(M_PI * x[1])), force);
}

/* The solution is one smooth wave, so the residual has the order degree - 1. */
TEST(the_force_residual_on_a_foundation_falls_at_its_rate) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1, 0.3, 0.05);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_DIAPHRAGM | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_foundation(problem, 0, 0.005, 0.5));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_AREA_FORCE, 0, call_value_fn, value_context(double_sine, 3)));
    const double coarse = result(solve_on(problem, 5, 8, 8), RM_RESULT_FORCE_RESIDUAL);
    const double fine = result(solve_on(problem, 5, 16, 16), RM_RESULT_FORCE_RESIDUAL);
    BETWEEN(log2(coarse / fine), 3.8, 6);
}

TEST(edge_springs_hold_a_cantilever) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(2, 1)), 1200, 0, 0.1);
    OK(rm_problem_add_edge_spring(problem, R_MIN, RM_SUPPORT_SIMPLE, 0.5));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(0, 0, 1)));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "rotate");
    OK(rm_problem_add_edge_spring(problem, R_MIN, RM_FIX_R_TANGENT, 0.25));
    const rm_solution_t *solution = solve(problem);
    CLOSE(displacement(solution, VEC(2, 0.5, 0)).v[2], 8 / 0.3 + 2 / 50.0 + 2 + 16, 1e-8);
    ALL_CLOSE(reaction(solution, R_MIN).v, VEC(0, 0, -1, -0.5, 2, 0), 6, 1e-8);
    FAILS(rm_problem_add_edge_spring(problem, R_MIN, RM_FIX_UX, 0), RM_ERROR_ARGUMENT, "stiffness is 0");
}
