/* Vibration and buckling. */
#include "shells.h"

#include "base/vec.h"

#include "base/vec.h"

static rm_problem_t *nafems_plate(double thickness) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(10, 10)), 200e9, 0.3, thickness);
    OK(rm_problem_set_material(problem, RM_ALL, 200e9, 0.3, 8000));
    return problem;
}

static void support_hard(rm_problem_t *problem, int fixed) {
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, fixed | RM_FIX_R_CONORMAL));
}

/* The library writes 0 as the frequency of each rigid motion, so this checks that such a mode is one: it changes no
 * distance between these points. */
static void expect_rigid(const rm_solution_t *mode, const double points[3][3]) {
    double largest = 0;
    for (int i = 0; i < 3; i++)
        largest = fmax(largest, norm(displacement(mode, points[i]).v));
    EXPECT(largest > 0);
    for (int i = 0; i < 3; i++) {
        const double *a = points[i], *b = points[(i + 1) % 3];
        double chord[3], change[3];
        vec_sub(b, a, chord);
        vec_sub(displacement(mode, b).v, displacement(mode, a).v, change);
        NEAR(dot(change, chord) / norm(chord), 0, 1e-5 * largest);
        /* Nor any angle between a chord and a normal. */
        NEAR(dot(change, field_at(mode, RM_FIELD_NORMAL, a).v) +
                 dot(chord, field_at(mode, RM_FIELD_DIFFERENCE_VECTOR, a).v),
             0, 1e-3 * largest);
    }
}

/* The references of both are an independent solver's. */
TEST(nafems_fv12_free_plate) {
    const double reference[] = {0, 0, 0, 0, 0, 0, 1.6184, 2.3592, 2.9218, 4.1820, 4.1820};
    const modes_t modes = vibrate(nafems_plate(0.05), COUNT(reference));
    for (int k = 0; k < COUNT(reference); k++)
        CLOSE(modes.value[k], reference[k], 5e-5);
    for (int k = 0; k < 6; k++)
        expect_rigid(modes.mode[k], (const double[3][3]){{1, 2, 0}, {9, 4, 0}, {3, 10, 0}});
}

TEST(nafems_fv52_thick_plate) {
    const double reference[] = {45.911, 109.53, 109.53, 168.07};
    rm_problem_t *problem = nafems_plate(1);
    support_hard(problem, RM_SUPPORT_SIMPLE);
    const modes_t modes = vibrate(problem, COUNT(reference));
    for (int k = 0; k < COUNT(reference); k++)
        CLOSE(modes.value[k], reference[k], 1e-4);
}

/* A thin plate's first mode is a sine each way, so its mass is a quarter of the plate's times the amplitude
 * squared. */
TEST(a_mode_has_unit_mass_and_is_an_ordinary_solution) {
    rm_problem_t *problem = nafems_plate(0.01);
    support_hard(problem, RM_SUPPORT_SIMPLE);
    OK(rm_problem_set_mesh(problem, RM_ALL, 6, 10, 10));
    const modes_t modes = vibrate(problem, 1);
    const double amplitude = displacement(modes.mode[0], VEC(5, 5, 0)).v[2],
                 square = pow(2 * M_PI * modes.value[0], 2);
    CLOSE(fabs(amplitude), 1 / sqrt(8000 * 0.01 * 100 / 4), 1e-5);
    CLOSE(energy(modes.mode[0]), square / 2, 1e-12);
    CLOSE(reaction(modes.mode[0], RM_ALL).v[2], -square * 80 * amplitude * 400 / (M_PI * M_PI), 1e-5);
    OK(rm_solution_write_vtk(modes.mode[0], scratch_path("mode.vtu")));
    FAILS(rm_solution_get(modes.mode[0], RM_RESULT_LOAD_FACTOR, &(double){0}), RM_ERROR_UNSUPPORTED, "buckling");
    FAILS(rm_solution_get(modes.mode[0], RM_RESULT_FORCE_RESIDUAL, &(double){0}), RM_ERROR_UNSUPPORTED, "mode");
}

/* Twelve equal bodies have each frequency twelve times: more than one block of the search holds. */
TEST(no_copy_of_a_repeated_frequency_is_missed) {
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < 12; k++) {
        const spline_t blade = parallelogram(VEC(0, 0, k), VEC(4, 0, 0), VEC(0, 1, 0));
        OK(add_spline(geometry, &blade));
    }
    tag_sides(geometry, RM_ALL);
    rm_problem_t *problem = new_problem(geometry, 12, 0, 0.01);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 8, 1));
    const modes_t modes = vibrate(problem, 13);
    for (int k = 0; k < 13; k++)
        CLOSE(2 * M_PI * modes.value[k], pow(k < 12 ? 1.875104 : 4.694091, 2) * 0.01 / 16, 2e-4);
}

/* Lamb's membrane sphere: the lowest elastic frequency, of two waves, is fivefold. */
TEST(a_free_sphere_has_six_zeros_and_then_lambs_frequency) {
    rm_problem_t *problem =
        new_problem(spline_geometry(sphere_zone(1, 0, 2 * M_PI, -M_PI / 2, M_PI / 2)), 0.91, 0.3, 0.005);
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 12, 8));
    const modes_t modes = vibrate(problem, 12);
    const double sum = 1 + 3 * 0.3 + 6, square = (sum - sqrt(sum * sum - 4 * 0.91 * 4)) / 2;
    for (int k = 0; k < 11; k++)
        CLOSE(2 * M_PI * modes.value[k], k < 6 ? 0 : sqrt(square), 1e-4);
    for (int k = 0; k < 6; k++)
        expect_rigid(modes.mode[k], (const double[3][3]){{0.6, 0.8, 0}, {0, -0.6, 0.8}, {-0.48, 0.64, -0.6}});
    EXPECT(modes.value[11] > 1.1 * modes.value[10]);
}

static rm_problem_t *compressed_plate(double force) {
    rm_problem_t *problem = nafems_plate(0.05);
    support_hard(problem, RM_FIX_UZ);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MIN, VEC(force, 0, 0)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(-force, 0, 0)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 14, 8));
    return problem;
}

/* Mindlin's plate in m half waves along the force and n across it, with `across` times the force on those sides. */
static double critical_force(int m, int n, double across) {
    const double D = 200e9 * pow(0.05, 3) / (12 * 0.91), shear = 5.0 / 6 * 200e9 / 2.6 * 0.05,
                 k = M_PI * M_PI / 100;
    const double wave = k * (m * m + n * n);
    return D * wave * wave / (1 + D * wave / shear) / (k * (m * m + across * n * n));
}

TEST(a_plate_buckles_at_its_closed_form_whatever_the_size_of_the_load) {
    for (int exponent = -6; exponent <= 18; exponent += 6) {
        const double force = pow(10, exponent);
        describe_case("force %g", force);
        const modes_t modes = buckle(compressed_plate(force), 3);
        for (int m = 1; m <= 3; m++)
            CLOSE(modes.value[m - 1] * force, critical_force(m, 1, 0), 1e-6);
        CLOSE(displacement(modes.mode[0], VEC(5, 5, 0)).v[2], 1, 1e-2);
    }
}

TEST(strong_tension_across_does_not_hide_the_positive_factors) {
    rm_problem_t *problem = compressed_plate(1);
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MIN, VEC(0, -30, 0)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MAX, VEC(0, 30, 0)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 24, 4));
    CLOSE(buckle(problem, 1).value[0], critical_force(8, 1, -30), 1e-4);
}

/* The classical value assumes short waves, and no bending before buckling. */
TEST(a_thin_cylinder_buckles_near_the_classical_stress) {
    const double t = 0.005, classical = t * t / sqrt(3);
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 2 * M_PI, 0, 0.5)), 1, 0, t);
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_DIAPHRAGM));
    OK(rm_problem_add_support(problem, S_MAX, RM_SUPPORT_DIAPHRAGM));
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MIN, VEC(0, classical, 0)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MAX, VEC(0, -classical, 0)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 64, 12));
    const modes_t modes = buckle(problem, 6);
    BETWEEN(modes.value[0], 0.98, 1);
    BETWEEN(modes.value[5], modes.value[0], 1);
}

/* A pressure that followed the ring would buckle it at 3 D / R^3. */
TEST(a_ring_under_dead_pressure_buckles_at_four) {
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, M_PI / 2, 0, 0.1)), 12e6, 0, 0.01);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(-1)));
    CLOSE(buckle(problem, 1).value[0], 4, 1e-3);
}

TEST(what_has_no_modes_is_refused_with_its_cause) {
    rm_solution_t *modes[400] = {0};
    FAILS(rm_problem_solve_buckling(compressed_plate(-1), 1, modes), RM_ERROR_ARGUMENT, "cannot buckle");
    FAILS(rm_problem_solve_buckling(compressed_plate(0), 1, modes), RM_ERROR_ARGUMENT, "cannot buckle");
    rm_problem_t *problem = nafems_plate(1);
    support_hard(problem, RM_SUPPORT_SIMPLE);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    FAILS(rm_problem_solve_buckling(problem, 1, modes), RM_ERROR_ARGUMENT, "cannot buckle");
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    FAILS(rm_problem_solve_vibration(problem, 400, modes), RM_ERROR_ARGUMENT, "28 unknowns");
    EXPECT(vibrate(problem, 28).value[27] > 0);
    OK(rm_problem_set_locking_free(problem, 1));
    FAILS(rm_problem_solve_vibration(problem, 29, modes), RM_ERROR_ARGUMENT, "28 unknowns");
    FAILS(rm_problem_solve_vibration(problem, 0, modes), RM_ERROR_ARGUMENT, "0 modes");
    OK(rm_problem_set_material(problem, 0, 1, 0, 0));
    FAILS(rm_problem_solve_vibration(problem, 1, modes), RM_ERROR_ARGUMENT, "no density");
    EXPECT(!modes[0]);
}
