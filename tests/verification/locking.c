/* The locking-free formulation. The references are Neunteufel's for the hyperboloid, and Bathe, Iosilevich and
 * Chapelle's for the paraboloid; the ratios are an independent solver's. */
#include "manufactured.h"

static void hyperboloid_shape(double r, double s, double x[3]) {
    x[0] = sqrt(1 + s * s) * cos(r);
    x[1] = sqrt(1 + s * s) * sin(r);
    x[2] = s;
}

static void waves(const double x[3], const double normal[3], double *pressure) {
    (void)normal;
    *pressure = 1e-5 * cos(2 * atan2(x[1], x[0]));
}

TEST(the_thin_hyperboloid_does_not_lock) {
    rm_problem_t *problem =
        new_problem(shape_geometry(VEC(0, M_PI / 2, 0, 1), hyperboloid_shape), 2.85e4, 0.3, 1e-3);
    for (int tag = R_MIN; tag <= S_MIN; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn, value_context(waves, 1)));
    OK(rm_problem_set_locking_free(problem, 1));
    CLOSE(displacement(solve_on(problem, 2, 16, 16), VEC(1, 0, 0)).v[0], 0.996 * 0.1498902, 5e-3);
    CLOSE(displacement(solve_on(problem, 3, 8, 8), VEC(1, 0, 0)).v[0], 0.9998 * 0.1498902, 5e-4);
}

TEST(the_thin_paraboloid_locks_only_in_the_plain_formulation) {
    const double thickness[] = {1e-3, 1e-4}, reference[] = {-6.394e-3, -0.5299};
    const double ratio[2][2] = {{0.926, 0.999}, {0.306, 0.994}};
    for (int k = 0; k < 4; k++) {
        rm_problem_t *problem = paraboloid(thickness[k / 2]);
        OK(rm_problem_set_shear_factor(problem, 5.0 / 6));
        OK(rm_problem_set_grading(problem, 3));
        OK(rm_problem_set_locking_free(problem, k % 2));
        CLOSE(displacement(solve_on(problem, 3, 16, 16), PARABOLOID_TIP).v[2] / reference[k / 2],
              ratio[k / 2][k % 2], 2e-3);
    }
}

/* A quarter ring, held at the top and pulled along z at its end, is statically determinate. */
static void expect_ring_forces(const rm_geometry_t *geometry, double tolerance) {
    const double t = 1e-4;
    rm_problem_t *problem = new_problem(geometry, 12 / (t * t * t), 0, t);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(0, 0, 1)));
    OK(rm_problem_set_locking_free(problem, 1));
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 12, 2));
    OK(rm_problem_set_mesh(problem, 0, 3, 12, 3));
    const rm_solution_t *solution = solve(problem);
    CLOSE(energy(solution), (3 * M_PI / 4 - 2) / 2, 1e-4);
    for (int k = 0; k <= 50; k++) {
        const double a = k * M_PI / 100, x[3] = {sin(a), random_between(0, 1), cos(a)};
        const values_t n = field_at(solution, RM_FIELD_NORMAL_FORCE, x),
                       q = field_at(solution, RM_FIELD_SHEAR_FORCE, x);
        NEAR(n.v[0] + n.v[8], -sin(a), tolerance);
        NEAR(q.v[0] * cos(a) - q.v[2] * sin(a), cos(a), tolerance);
    }
    CLOSE(reaction(solution, 1).v[2], -1, 1e-8);
}

TEST(locking_free_resultants_do_not_oscillate_on_one_patch_or_across_a_tie) {
    for (int patches = 1; patches <= 2; patches++) {
        describe_case("%d patches", patches);
        rm_geometry_t *geometry = new_geometry();
        for (int k = 0; k < patches; k++) {
            const spline_t part = cylinder(1, k * M_PI / 2 / patches, (k + 1) * M_PI / 2 / patches, 0, 1);
            OK(add_spline(geometry, &part));
        }
        OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MIN, 1));
        OK(rm_geometry_tag_side(geometry, patches - 1, RM_SIDE_R_MAX, 2));
        expect_ring_forces(geometry, 0.02);
    }
}

TEST(locking_free_keeps_the_optimal_rates) {
    rm_problem_t *problem = manufactured_problem();
    OK(rm_problem_set_locking_free(problem, 1));
    const rm_solution_t *coarse = solve_on(problem, 3, 6, 6), *fine = solve_on(problem, 3, 12, 12);
    const errors_t before = manufactured_errors(coarse, NULL), after = manufactured_errors(fine, NULL);
    BETWEEN(log2(before.u / after.u), 3.7, 5.5);
    BETWEEN(log2(before.energy / after.energy), 2.7, 4.5);
    BETWEEN(log2(result(coarse, RM_RESULT_FORCE_RESIDUAL) / result(fine, RM_RESULT_FORCE_RESIDUAL)), 1.7, 3.5);
}

/* It varies wildly between Gauss points, but is the same on each call. */
static void noise(const double x[3], const double normal[3], double *force) {
    (void)normal;
    for (int k = 0; k < 3; k++)
        force[k] = sin(1e5 * (k + 1) * (x[0] + M_PI * x[1] + 2) * (x[0] + 3));
}

/* A spurious mode would take up a rough load with far more energy than the shell's smooth modes do. And as the
 * locking-free form only relaxes the plain one, it is never the stiffer. */
TEST(a_rough_load_finds_no_spurious_mode) {
    rm_problem_t *problem = new_problem(shape_geometry(VEC(-0.5, 0.5, -0.5, 0.5), saddle_shape), 1, 0.3, 0.01);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1)));
    const double smooth = energy(solve(problem));
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_AREA_FORCE, RM_ALL, call_value_fn, value_context(noise, 3)));
    for (int degree = 2; degree <= 4; degree++) {
        OK(rm_problem_set_locking_free(problem, 0));
        const double plain = energy(solve_on(problem, degree, 8, 8));
        OK(rm_problem_set_locking_free(problem, 1));
        BETWEEN(energy(solve(problem)), plain, 0.02 * smooth);
    }
}
