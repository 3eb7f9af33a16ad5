/* The transverse shear of laminates and sandwiches, from equilibrium through the thickness. */
#include "shells.h"

static rm_ply_t isotropic_ply(double thickness, double young, double poisson) {
    const double shear = young / (2 * (1 + poisson));
    return (rm_ply_t){thickness, 0, young, young, poisson, shear, shear, shear, 1, 0, 0};
}

static values_t ply_stresses(const rm_solution_t *solution, int ply, double height, const double x[3]) {
    values_t stress = {{0}};
    OK(rm_solution_eval_ply(solution, ply, height, 1, x, stress.v));
    return stress;
}

static rm_problem_t *clamped_plate(int count, const rm_ply_t *plies) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 0.7)), 3, 0.3, 0.2);
    if (count > 0)
        OK(rm_problem_set_laminate(problem, RM_ALL, count, plies));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-4)));
    return problem;
}

TEST(plies_of_one_material_have_five_sixths_and_a_parabola) {
    const double x[3] = {0.3, 0.2, 0};
    rm_problem_t *homogeneous = clamped_plate(0, NULL);
    OK(rm_problem_set_shear_factor(homogeneous, 5.0 / 6));
    const rm_solution_t *expected = solve_on(homogeneous, 3, 4, 4);
    const values_t q = field_at(expected, RM_FIELD_SHEAR_FORCE, x);

    rm_ply_t plies[2] = {isotropic_ply(0.2, 3, 0.3)};
    const rm_solution_t *single = solve_on(clamped_plate(1, plies), 3, 4, 4);
    CLOSE(energy(single), energy(expected), 1e-11);
    ALL_CLOSE(ply_stresses(single, 0, 0, x).v + 3, VEC(1.5 * q.v[0] / 0.2, 1.5 * q.v[1] / 0.2), 2, 1e-10);

    plies[0].thickness = 0.05;
    plies[1] = isotropic_ply(0.15, 3, 0.3);
    plies[1].degrees = 37;
    const rm_solution_t *split = solve_on(clamped_plate(2, plies), 3, 4, 4);
    CLOSE(energy(split), energy(expected), 1e-11);
    ALL_CLOSE(ply_stresses(split, 0, 1, x).v + 3, VEC(1.125 * q.v[0] / 0.2, 1.125 * q.v[1] / 0.2), 2, 1e-10);
}

/* H. G. Allen, "Analysis and design of structural sandwich panels", for thin faces on a weak core. */
TEST(sandwich_strips_meet_allens_beam) {
    const double length = 0.6, c = 0.03, young = 70e9, core_shear = 30e6, pressure = 1e4;
    const double faces[2][2] = {{1e-3, 1e-3}, {0.6e-3, 1.8e-3}};
    for (int k = 0; k < COUNT(faces); k++) {
        describe_case("faces of %g and %g", faces[k][0], faces[k][1]);
        const double *f = faces[k];
        const rm_ply_t plies[3] = {isotropic_ply(f[0], young, 0), isotropic_ply(c, 2 * core_shear, 0),
                                   isotropic_ply(f[1], young, 0)};
        rm_problem_t *problem = new_problem(spline_geometry(rectangle(length, 0.1)), 1, 0, 1);
        OK(rm_problem_set_laminate(problem, RM_ALL, 3, plies));
        OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
        OK(rm_problem_add_support(problem, R_MAX, RM_FIX_UZ));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, &pressure));
        const double d = c + (f[0] + f[1]) / 2;
        const double bending = young * (d * d * f[0] * f[1] / (f[0] + f[1]) + (pow(f[0], 3) + pow(f[1], 3)) / 12) +
                               2 * core_shear * pow(c, 3) / 12;
        const double shear = core_shear * d * d / c;

        const rm_solution_t *solution = solve(problem);
        CLOSE(displacement(solution, VEC(length / 2, 0.05, 0)).v[2],
              pressure * (5 * pow(length, 4) / (384 * bending) + length * length / (8 * shear)), 5e-3);
        CLOSE(ply_stresses(solution, 1, 0, VEC(length / 4, 0.05, 0)).v[3], pressure * length / 4 / d, 5e-3);

        /* With a shear factor of the user's, the stiffness is that times the sum of G t. */
        OK(rm_problem_set_shear_factor(problem, 0.01));
        const double summed = 0.01 * (young / 2 * (f[0] + f[1]) + core_shear * c);
        CLOSE(displacement(solve(problem), VEC(length / 2, 0.05, 0)).v[2],
              pressure * (5 * pow(length, 4) / (384 * bending) + length * length / (8 * summed)), 5e-3);
    }
}

TEST(a_sandwich_column_buckles_at_allens_load) {
    const double length = 0.6, c = 0.03, f = 1e-3, d = c + f;
    const rm_ply_t plies[3] = {isotropic_ply(f, 70e9, 0), isotropic_ply(c, 60e6, 0), isotropic_ply(f, 70e9, 0)};
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(length, 0.1)), 1, 0, 1);
    OK(rm_problem_set_laminate(problem, RM_ALL, 3, plies));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, R_MAX, RM_FIX_UZ));
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(-1, 0, 0)));
    const double euler = M_PI * M_PI * 70e9 * f * d * d / 2 / (length * length);
    CLOSE(buckle(problem, 1).value[0], euler / (1 + euler * c / (30e6 * d * d)), 5e-3);
}

TEST(the_nafems_sandwich_plate_r0031_3_deflects_as_published) {
    const rm_ply_t face = {0.028, 0, 1e7, 4e6, 0.3, 1.875e6, 1.875e6, 1.875e6, 0, 0, 0};
    const rm_ply_t core = {0.75, 0, 10, 10, 0, 10, 3e4, 1.2e4, 0, 0, 0};
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(10, 10)), 1, 0, 1);
    OK(rm_problem_set_laminate(problem, RM_ALL, 3, (rm_ply_t[]){face, core, face}));
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(-100)));
    CLOSE(displacement(solve(problem), VEC(5, 5, 0)).v[2], -0.123, 0.01);
}

/* The left half, in millimetres, with the support on the joint between two patches. */
TEST(the_nafems_laminated_strip_r0031_1_has_its_published_stresses) {
    rm_ply_t plies[7];
    for (int k = 0; k < 7; k++)
        plies[k] = (rm_ply_t){k == 3 ? 0.4 : 0.1, k % 2 ? 90 : 0, 100e3, 5e3, 0.4, 3e3, 2e3, 2e3, 0, 0, 0};
    const spline_t overhang = rectangle(10, 10), span = parallelogram(VEC(10, 0, 0), VEC(15, 0, 0), VEC(0, 10, 0));
    rm_geometry_t *geometry = new_geometry();
    OK(add_spline(geometry, &overhang));
    OK(add_spline(geometry, &span));
    tag_sides(geometry, 1);
    rm_problem_t *problem = new_problem(geometry, 1, 0, 1);
    OK(rm_problem_set_laminate(problem, RM_ALL, 7, plies));
    OK(rm_problem_add_support(problem, R_MIN, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(0, 0, -5)));
    const rm_solution_t *solution = solve(problem);
    CLOSE(displacement(solution, VEC(25, 5, 0)).v[2], -1.06, 0.01);
    CLOSE(ply_stresses(solution, 0, -1, VEC(25, 5, 0)).v[0], 684, 0.01);
    CLOSE(ply_stresses(solution, 0, 1, VEC(21, 5, 0)).v[3], -4.1, 0.02);
}

static void random_plies(int count, rm_ply_t *plies) {
    for (int k = 0; k < count; k++) {
        plies[k] = isotropic_ply(random_between(0.02, 0.08), random_between(1, 3), random_between(0, 0.3));
        plies[k].degrees = random_between(-90, 90);
        plies[k].young_1 *= random_between(1, 20);
        plies[k].shear_23 *= random_between(0.2, 1);
    }
}

/* The shear stresses along x and y. */
static void global_shear(const rm_solution_t *solution, const rm_ply_t *plies, int ply, double height,
                         const double x[3], double shear[2]) {
    const double angle = plies[ply].degrees * DEGREES;
    const values_t own = ply_stresses(solution, ply, height, x);
    shear[0] = cos(angle) * own.v[3] - sin(angle) * own.v[4];
    shear[1] = sin(angle) * own.v[3] + cos(angle) * own.v[4];
}

TEST(shear_stresses_are_continuous_vanish_on_the_faces_and_sum_to_the_force) {
    const double x[3] = {0.3, 0.2, 0};
    for (int count = 1; count <= 5; count++) {
        describe_case("%d plies", count);
        rm_ply_t plies[5];
        random_plies(count, plies);
        const rm_solution_t *solution = solve_on(clamped_plate(count, plies), 3, 3, 3);
        const values_t q = field_at(solution, RM_FIELD_SHEAR_FORCE, x);
        const double rounding = 1e-9 * largest_magnitude(q.v, 2);
        double top[2] = {0}, sum[2] = {0};
        for (int k = 0; k < count; k++) {
            double bottom[2], middle[2];
            global_shear(solution, plies, k, -1, x, bottom);
            ALL_NEAR(bottom, top, 2, rounding);
            global_shear(solution, plies, k, 0, x, middle);
            global_shear(solution, plies, k, 1, x, top);
            for (int a = 0; a < 2; a++)
                sum[a] += plies[k].thickness * (bottom[a] + 4 * middle[a] + top[a]) / 6;
        }
        ALL_NEAR(top, VEC(0, 0), 2, rounding);
        ALL_NEAR(sum, q.v, 2, rounding);
    }
}

TEST(a_laminates_shear_does_not_depend_on_the_direction_from_which_angles_count) {
    const double x[3] = {0.3, 0.2, 0};
    rm_ply_t plies[4];
    random_plies(4, plies);
    const rm_solution_t *plain = solve_on(clamped_plate(4, plies), 3, 3, 3);
    for (int k = 0; k < 4; k++)
        plies[k].degrees -= 25;
    rm_problem_t *problem = clamped_plate(4, plies);
    OK(rm_problem_set_fibre_direction(problem, 0, VEC(cos(25 * DEGREES), sin(25 * DEGREES), 0)));
    const rm_solution_t *turned = solve_on(problem, 3, 3, 3);
    CLOSE(energy(turned), energy(plain), 1e-10);
    ALL_CLOSE(ply_stresses(turned, 2, 0.4, x).v + 3, ply_stresses(plain, 2, 0.4, x).v + 3, 2, 1e-9);
}
