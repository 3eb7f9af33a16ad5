/* Centrifugal loads, and the vibration of spinning shells. */
#include "shells.h"

#include <string.h>

static double outside_unit_circle(const double x[3]) {
    return hypot(x[0] - 2, x[1]) - 1;
}

/* sigma_r = (3 + nu) rho omega^2 (R^2 - r^2) / 8, and sigma_t = rho omega^2 ((3 + nu) R^2 - (1 + 3 nu) r^2) / 8. */
TEST(a_spinning_disc_has_its_closed_form) {
    const double speed = 0.01;
    rm_geometry_t *geometry = spline_geometry(parallelogram(VEC(0.9, -1.1, 0), VEC(2.2, 0, 0), VEC(0, 2.2, 0)));
    add_bound(geometry, outside_unit_circle);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.05);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(2, 0, 7, 0, 0, speed)));
    const rm_solution_t *solution = solve(problem);
    for (int i = 0; i < 3; i++) {
        const double r = 0.45 * i;
        const values_t stress = field_at(solution, RM_FIELD_STRESS_TOP, VEC(2 + r, 0, 0));
        CLOSE(stress.v[0], speed * speed * 3.3 * (1 - r * r) / 8, 1e-4);
        CLOSE(stress.v[4], speed * speed * (3.3 - 1.9 * r * r) / 8, 1e-4);
    }
    NEAR(result(solution, RM_RESULT_FORCE_RESIDUAL), 0, 1e-3);
}

/* A blade of length 1 along x, from the axis. It bends along z with D / (rho t) = t^2. */
static const double THICKNESS = 1e-3;

static rm_problem_t *blade(int root, const double axis[3], double speed) {
    const spline_t spline = parallelogram(VEC(0, -0.01, 0), VEC(1, 0, 0), VEC(0, 0.02, 0));
    rm_problem_t *problem = new_problem(spline_geometry(spline), 12, 0, THICKNESS);
    OK(rm_problem_add_support(problem, R_MIN, root));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL,
                           VEC(0, 0, 0, speed * axis[0], speed * axis[1], speed * axis[2])));
    return problem;
}

/* The frequencies are those of the beam w'''' - (Omega^2 (1 - x^2) w' / 2)' = omega^2 w, by Ritz's method with 14
 * polynomials. In the plane of the spin, softening takes Omega^2 from omega^2. */
TEST(a_spinning_blade_has_the_frequencies_of_a_beam) {
    const double speeds[] = {3, 12};
    const double flapping[] = {4.7973, 13.1702};
    for (int i = 0; i < COUNT(speeds); i++)
        for (int lags = 0; lags < 2; lags++) {
            describe_case("speed %g, lags %d", speeds[i], lags);
            rm_problem_t *problem = blade(RM_SUPPORT_CLAMPED, VEC(0, lags, 1 - lags), speeds[i] * THICKNESS);
            OK(rm_problem_hold_loads(problem));
            const modes_t modes = vibrate(problem, 1);
            const double softening = lags ? speeds[i] * speeds[i] : 0;
            CLOSE(2 * M_PI * modes.value[0] / THICKNESS, sqrt(flapping[i] * flapping[i] - softening), 5e-4);
            EXPECT(!*rm_solution_warnings(modes.mode[0]));
        }
}

TEST(a_hinged_blade_flaps_once_a_turn_and_lags_freely) {
    const double speed = 3 * THICKNESS;
    for (int lags = 0; lags < 2; lags++) {
        rm_problem_t *problem = blade(RM_SUPPORT_SIMPLE, VEC(0, lags, 1 - lags), speed);
        OK(rm_problem_hold_loads(problem));
        const modes_t modes = vibrate(problem, 2);
        NEAR(2 * M_PI * modes.value[0], lags ? 0 : speed, 1e-4 * speed);
        EXPECT(2 * M_PI * modes.value[1] > 15.4 * THICKNESS);
    }
}

/* Softening alone buckles a blade that spins about its own length, at the frequency of its bending. */
TEST(a_buckling_factor_multiplies_the_square_of_the_speed) {
    rm_problem_t *problem = blade(RM_SUPPORT_CLAMPED, VEC(1, 0, 0), THICKNESS);
    CLOSE(buckle(problem, 1).value[0], pow(1.875104, 4), 1e-3);
}

/* On its foundation it circles with omega^2 = 1e-3, which the Coriolis forces split by 2 Omega / omega. */
TEST(coriolis_forces_on_a_spinning_ring_are_warned_of) {
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 2 * M_PI, 0, 0.1)), 12, 0, 0.01);
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 0, 0, 0, 0.002, 0)));
    OK(rm_problem_hold_loads(problem));
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 16, 1));
    rm_solution_t *mode;
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_SINGULAR, "drives that motion away");
    OK(rm_problem_add_foundation(problem, RM_ALL, 1e-5, 1e-5));
    const char *warnings = rm_solution_warnings(vibrate(problem, 3).mode[2]);
    EXPECT(strstr(warnings, "coriolis forces: mode 0") && strstr(warnings, "by about 13%"));
}

TEST(a_bad_spin_is_refused) {
    rm_problem_t *problem = blade(RM_SUPPORT_CLAMPED, VEC(0, 0, 1), 1);
    FAILS(rm_problem_add_load(problem, RM_LOAD_SPIN, 0, VEC(0, 0, 0, 0, 0, NAN)), RM_ERROR_ARGUMENT,
          "value 5 of the spin");
    FAILS(rm_problem_add_load(problem, RM_LOAD_SPIN, 1, VEC(0, 0, 0, 0, 0, 1)), RM_ERROR_ARGUMENT, "no patch 1");
    FAILS(rm_problem_add_load_fn(problem, RM_LOAD_SPIN, 0, call_value_fn, NULL), RM_ERROR_ARGUMENT, "no callback");
    FAILS(rm_problem_hold_loads(NULL), RM_ERROR_ARGUMENT, "NULL");
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0, 0));
    FAILS(try_solve(problem), RM_ERROR_ARGUMENT, "the spin acts on no section that has a density");
}
