/* Pressures that turn with the surface. The rings have R = 1, D = 1, nu = 0 and a density of 1. */
#include "shells.h"

#include <string.h>

static const double THICKNESS = 0.01;
static const double YOUNG = 12e6;

static const char *warnings_of(const modes_t *modes) {
    return rm_solution_warnings(modes->mode[0]);
}

/* A quarter, which has the modes with an even number of waves. */
static rm_problem_t *ring(double radius) {
    rm_problem_t *problem =
        new_problem(spline_geometry(cylinder(radius, 0, M_PI / 2, 0, 0.1)), YOUNG, 0, THICKNESS);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SYMMETRY));
    return problem;
}

static void suction(const double x[3], const double normal[3], double *values) {
    (void)x;
    (void)normal;
    values[0] = -1;
}

/* n waves come at (n^2 - 1) D / R^3. */
TEST(a_ring_under_follower_pressure_buckles_at_three) {
    rm_problem_t *problem = ring(1);
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1)));
    const modes_t modes = buckle(problem, 2);
    CLOSE(modes.value[0], 3, 2e-4);
    CLOSE(modes.value[1], 15, 1e-3);
    EXPECT(!*warnings_of(&modes));
    OK(rm_problem_hold_loads(problem));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_FOLLOWER_PRESSURE, 0, call_value_fn, value_context(suction, 1)));
    CLOSE(buckle(problem, 1).value[0], 2, 3e-4);
}

/* The skin encloses the middle's area, and a band that keeps its own as the ring bends. So the pressure does the
 * same work on both. */
TEST(the_outer_skin_of_a_ring_buckles_with_its_middle) {
    const double radius = 1.05;
    rm_problem_t *problem = ring(radius);
    OK(rm_problem_set_offset(problem, RM_ALL, 1 - radius));
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1)));
    CLOSE(buckle(problem, 1).value[0], 3, 1e-3);
}

/* omega^2 = n^2 (n^2 - 1) / (n^2 + 1) (D (n^2 - 1) / R^4 + p / R) / (rho t). */
TEST(a_pressurised_ring_has_its_closed_form) {
    const double pressures[] = {-2.5, 30};
    for (int i = 0; i < COUNT(pressures); i++) {
        rm_problem_t *problem = ring(1);
        OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, &pressures[i]));
        OK(rm_problem_hold_loads(problem));
        const modes_t modes = vibrate(problem, 2);
        for (int k = 0; k < 2; k++) {
            const double n2 = pow(2 * k + 2, 2);
            CLOSE(pow(2 * M_PI * modes.value[k], 2), n2 * (n2 - 1) / (n2 + 1) * (n2 - 1 + pressures[i]) / THICKNESS,
                  1.5e-3);
        }
        EXPECT(!*warnings_of(&modes));
    }
}

TEST(a_dead_pressure_is_warned_of_where_it_matters) {
    rm_problem_t *problem = ring(1);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(-1)));
    modes_t modes = buckle(problem, 1);
    EXPECT(strstr(warnings_of(&modes), "dead pressure") &&
           strstr(warnings_of(&modes), "soften mode 0 by about 33%"));
    modes = vibrate(problem, 1);
    EXPECT(!*warnings_of(&modes));
    OK(rm_problem_hold_loads(problem));
    modes = vibrate(problem, 1);
    EXPECT(strstr(warnings_of(&modes), "dead pressure"));

    /* A short tube buckles in about twenty waves. */
    rm_problem_t *tube = new_problem(spline_geometry(cylinder(1, 0, 0.3, 0, 0.15)), YOUNG, 0, 0.002);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(tube, tag, tag < S_MIN ? RM_SUPPORT_SYMMETRY : RM_SUPPORT_DIAPHRAGM));
    OK(rm_problem_allow_rigid_motion(tube, 1));
    OK(rm_problem_add_load(tube, RM_LOAD_PRESSURE, RM_ALL, VEC(-1)));
    modes = buckle(tube, 1);
    EXPECT(!*warnings_of(&modes));
    OK(rm_problem_clear_loads(tube));
    OK(rm_problem_add_load(tube, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1)));
    const modes_t following = buckle(tube, 1);
    CLOSE(following.value[0], modes.value[0], 1e-2);
    EXPECT(!*warnings_of(&following));
}

static void two_waves(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = 1 - 2 * x[0] * x[0];
}

TEST(a_pressure_without_a_potential_is_warned_of) {
    rm_problem_t *hook = new_problem(spline_geometry(cylinder(1, 0, 2, 0, 0.1)), YOUNG, 0, THICKNESS);
    OK(rm_problem_add_support(hook, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_support(hook, S_MIN, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_support(hook, S_MAX, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(hook, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1)));
    modes_t modes = buckle(hook, 1);
    EXPECT(strstr(warnings_of(&modes), "nonconservative load"));

    rm_problem_t *squeezed = ring(1);
    OK(rm_problem_add_load_fn(squeezed, RM_LOAD_FOLLOWER_PRESSURE, 0, call_value_fn, value_context(two_waves, 1)));
    modes = buckle(squeezed, 1);
    EXPECT(strstr(warnings_of(&modes), "nonconservative load"));

    /* An arch of half-angle a on hinges buckles at (pi^2 / a^2 - 1) D / R^3. */
    rm_problem_t *arch = new_problem(spline_geometry(cylinder(1, 0, 2, 0, 0.1)), YOUNG, 0, THICKNESS);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(arch, tag, tag < S_MIN ? RM_SUPPORT_SIMPLE : RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(arch, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1)));
    modes = buckle(arch, 1);
    CLOSE(modes.value[0], M_PI * M_PI - 1, 1e-3);
    EXPECT(!*warnings_of(&modes));
}

/* The pressure raises omega^2 of the fivefold mode of two waves. With the shape u = P_2 n + b grad P_2 of Lamb's
 * membrane sphere, Rayleigh's quotient gives the rise. */
TEST(a_free_pressurised_sphere_keeps_its_six_zeros) {
    const double t = 0.005;
    const double pressure = 1e-5;
    rm_problem_t *problem =
        new_problem(spline_geometry(sphere_zone(1, 0, 2 * M_PI, -M_PI / 2, M_PI / 2)), 0.91, 0.3, t);
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 8, 4));
    const double unloaded = pow(2 * M_PI * vibrate(problem, 7).value[6], 2);
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, &pressure));
    OK(rm_problem_hold_loads(problem));
    modes_t modes = vibrate(problem, 7);
    const double b = (2.6 - unloaded) / (6 * 1.3);
    const double slopes = 6 * pow(1 - b, 2) + 2 - 12 * b + 30 * b * b;
    const double following = 2 - 12 * b + 6 * b * b;
    const double rise = pressure * (slopes / 2 - following) / (t * (1 + 6 * b * b));
    EXPECT(modes.value[5] == 0);
    CLOSE(pow(2 * M_PI * modes.value[6], 2) - unloaded, rise, 1e-2);
    EXPECT(!*warnings_of(&modes));

    /* A dead pressure would turn the sphere back, as the classical buckling pressure would crush it. */
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, &pressure));
    OK(rm_problem_hold_loads(problem));
    modes = vibrate(problem, 4);
    EXPECT(modes.value[2] == 0 && strstr(warnings_of(&modes), "dead pressure"));
    CLOSE(pow(2 * M_PI * modes.value[3], 2), pressure / t, 1e-2);
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-1e-3)));
    OK(rm_problem_hold_loads(problem));
    FAILS(rm_problem_solve_vibration(problem, 1, modes.mode), RM_ERROR_ARGUMENT, "past buckling");
}

/* Its faces' middles do not meet at the edges, so the geometric stiffness alone would hold its rotations. */
TEST(a_free_pressurised_box_keeps_its_six_zeros_under_an_offset) {
    const double sides[3][3] = {{1, 0, 0}, {0, 0.7, 0}, {0, 0, 0.5}};
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < 3; k++) {
        const spline_t near = parallelogram(VEC(0, 0, 0), sides[(k + 2) % 3], sides[(k + 1) % 3]);
        const spline_t far = parallelogram(sides[k], sides[(k + 1) % 3], sides[(k + 2) % 3]);
        OK(add_spline(geometry, &near));
        OK(add_spline(geometry, &far));
    }
    rm_problem_t *problem = new_problem(geometry, YOUNG, 0.3, THICKNESS);
    OK(rm_problem_set_offset(problem, RM_ALL, -THICKNESS / 2));
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 2, 2));
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_hold_loads(problem));
    const modes_t modes = vibrate(problem, 7);
    EXPECT(modes.value[5] == 0 && modes.value[6] > 0);
}
