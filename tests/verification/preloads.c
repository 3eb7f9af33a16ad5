/* Vibration and buckling under held loads. */
#include "shells.h"

#include <string.h>

/* A strip of length 1 with E = 12, nu = 0 and a density of 1. */
static const double THICKNESS = 0.002;
static const double BENDING_STIFFNESS = 8e-9;
static const double EULER = M_PI * M_PI * 8e-9;

static double omega_squared(const modes_t *modes, int k) {
    return pow(2 * M_PI * modes->value[k], 2);
}

static rm_problem_t *strip(void) {
    return new_problem(spline_geometry(rectangle(1, 0.1)), 12, 0, THICKNESS);
}

static rm_problem_t *pinned_column(void) {
    rm_problem_t *problem = strip();
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_support(problem, R_MAX, RM_FIX_UY | RM_FIX_UZ | RM_FIX_R_CONORMAL));
    return problem;
}

static void push(rm_problem_t *problem, double force) {
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(-force, 0, 0)));
}

/* Euler's load, less what shear takes from it. */
static double critical_force(void) {
    return EULER / (1 + EULER / (5.0 / 6 * 6 * THICKNESS));
}

/* omega^2 = omega_0^2 (1 - P / P_cr), as the modes of vibration and of buckling are the same sine. */
TEST(a_columns_frequency_falls_to_zero_at_eulers_load) {
    const double shares[] = {-3, 0.5, 0.9, 0.999};
    rm_problem_t *problem = pinned_column();
    for (int i = 0; i < COUNT(shares); i++) {
        describe_case("share %g", shares[i]);
        OK(rm_problem_clear_loads(problem));
        push(problem, shares[i] * critical_force());
        OK(rm_problem_hold_loads(problem));
        const modes_t modes = vibrate(problem, 1);
        CLOSE(omega_squared(&modes, 0), M_PI * M_PI * critical_force() / THICKNESS * (1 - shares[i]), 1e-3);
        EXPECT(!*rm_solution_warnings(modes.mode[0]));
    }
}

TEST(a_preload_past_buckling_says_so) {
    const double shares[] = {1.01, 2, 1e7};
    const char *const words[] = {"past buckling: the shell buckles at about 0.9901 ", "about 0.5 ", "about 1e-07 "};
    rm_solution_t *mode;
    for (int i = 0; i < COUNT(shares); i++) {
        describe_case("share %g", shares[i]);
        rm_problem_t *problem = pinned_column();
        push(problem, shares[i] * critical_force());
        OK(rm_problem_hold_loads(problem));
        push(problem, 1);
        FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_ARGUMENT, words[i]);
        FAILS(rm_problem_solve_buckling(problem, 1, &mode), RM_ERROR_ARGUMENT, words[i]);
        EXPECT(energy(solve(problem)) > 0);
    }
}

/* A cantilever buckles under its own weight q at q L^3 / D = 7.8373. On top of q L^3 / D = pi^2 / 4 it carries the
 * tip load 1.7207 D / L^2. Both are from Ritz's method on the beam, with 14 polynomials. */
TEST(a_buckling_factor_multiplies_only_the_live_load) {
    rm_problem_t *problem = strip();
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-EULER / 4 / THICKNESS, 0, 0)));
    CLOSE(buckle(problem, 1).value[0] * M_PI * M_PI / 4, 7.8373, 1e-4);
    OK(rm_problem_hold_loads(problem));
    rm_solution_t *mode;
    FAILS(rm_problem_solve_buckling(problem, 1, &mode), RM_ERROR_ARGUMENT, "but the held ones");
    push(problem, BENDING_STIFFNESS);
    CLOSE(buckle(problem, 1).value[0], 1.7207, 1e-4);
}

TEST(holding_adds_up_and_clearing_ends_it) {
    const double force = critical_force();
    rm_problem_t *problem = pinned_column();
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 8, 1));
    const double unloaded = vibrate(problem, 1).value[0];
    push(problem, 0.2 * force);
    OK(rm_problem_hold_loads(problem));
    push(problem, 0.3 * force);
    CLOSE(vibrate(problem, 1).value[0], unloaded * sqrt(0.8), 1e-6);
    CLOSE(buckle(problem, 1).value[0], 0.8 / 0.3, 1e-6);
    const rm_solution_t *both = solve(problem);
    CLOSE(reaction(both, R_MIN).v[0], 0.5 * force * 0.1, 1e-8);
    EXPECT(result(both, RM_RESULT_FACTORISATION_SECONDS) == 0);
    OK(rm_problem_hold_loads(problem));
    CLOSE(vibrate(problem, 1).value[0], unloaded * sqrt(0.5), 1e-6);
    OK(rm_problem_clear_loads(problem));
    push(problem, 0.25 * force);
    CLOSE(vibrate(problem, 1).value[0], unloaded, 1e-9);
    CLOSE(buckle(problem, 1).value[0], 4, 1e-6);
}

/* The strip is pulled at one end, and then heated, or pushed at the other. */
TEST(a_motion_is_held_as_a_load_is) {
    const double strain = critical_force() / (12 * THICKNESS);
    for (int heated = 0; heated < 2; heated++) {
        rm_problem_t *problem = strip();
        OK(rm_problem_set_expansion(problem, RM_ALL, strain));
        OK(rm_problem_add_motion(problem, R_MAX, RM_SUPPORT_SIMPLE, VEC(2 * strain, 0, 0, 0, 0, 0)));
        OK(rm_problem_hold_loads(problem));
        OK(rm_problem_add_motion(problem, R_MIN, RM_SUPPORT_SIMPLE, VEC(heated ? 0 : strain, 0, 0, 0, 0, 0)));
        if (heated)
            OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(1, 0)));
        CLOSE(buckle(problem, 1).value[0], 3, 1e-4);
        const modes_t modes = vibrate(problem, 1);
        CLOSE(omega_squared(&modes, 0), 3 * M_PI * M_PI * critical_force() / THICKNESS, 1e-4);
    }
}

/* It is so taut that bending counts only in a layer of width sqrt(D / N) = 0.005 at each clamped end. That raises
 * the string's frequency by 2 w + (4 + pi^2 / 2) w^2. */
TEST(the_mesh_resolves_a_taut_strip) {
    const double width = 0.005;
    const double tension = BENDING_STIFFNESS / (width * width);
    rm_problem_t *problem = strip();
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_CLAMPED & ~RM_FIX_UX));
    OK(rm_problem_set_shear_factor(problem, 100));
    push(problem, -tension);
    OK(rm_problem_hold_loads(problem));
    const modes_t modes = vibrate(problem, 1);
    const double factor = 1 + 2 * width + (4 + M_PI * M_PI / 2) * width * width;
    CLOSE(omega_squared(&modes, 0), M_PI * M_PI * tension / THICKNESS * factor * factor, 1e-3);
}

/* A long plate buckles in squares, which the first mesh cannot hold. Near that load they vibrate most slowly. */
TEST(the_mesh_holds_the_short_waves_that_a_preload_softens) {
    const double force = 0.9 * 4 * M_PI * M_PI * BENDING_STIFFNESS / (0.1 * 0.1);
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1.5, 0.1)), 12, 0, THICKNESS);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_FIX_UZ | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_support(problem, R_MIN, RM_FIX_UX));
    OK(rm_problem_add_support(problem, S_MIN, RM_FIX_UY));
    OK(rm_problem_set_tolerance(problem, 1e-2));
    push(problem, force);
    OK(rm_problem_hold_loads(problem));
    double lowest = HUGE_VAL;
    for (int waves = 1; waves < 30; waves++) {
        const double along = pow(waves * M_PI / 1.5, 2);
        const double k_squared = along + pow(M_PI / 0.1, 2);
        const double bending = BENDING_STIFFNESS * k_squared;
        lowest = fmin(lowest, (bending * k_squared / (1 + bending / (5 * THICKNESS)) - force * along) / THICKNESS);
    }
    const modes_t modes = vibrate(problem, 1);
    CLOSE(omega_squared(&modes, 0), lowest, 1e-2);
}

/* ---- Free motions */

/* A rod swings at omega^2 = 3 g / (2 L). It is stiff enough not to bend. */
TEST(a_hinged_strip_swings_or_falls_over) {
    const double gravity = 1e-8;
    rm_problem_t *problem = strip();
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(gravity, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 2, 1));
    const modes_t modes = vibrate(problem, 1);
    CLOSE(omega_squared(&modes, 0), 1.5 * gravity, 1e-3);
    rm_solution_t *mode;
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-2 * gravity, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_SINGULAR, "drives that motion away");
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, gravity)));
    OK(rm_problem_hold_loads(problem));
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_SINGULAR, "do not balance");
}

TEST(a_swing_that_bends_a_curved_shell_is_refused) {
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 2, 0, 0.3)), 12, 0, 0.01);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    /* From the hinge to the arc's centroid. */
    const double *down = VEC(1e-8 * (1 - cos(2)) / 2, 0, 1e-8 * (sin(2) / 2 - 1));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, down));
    OK(rm_problem_hold_loads(problem));
    rm_solution_t *mode;
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_UNSUPPORTED, "makes it swing");
}

TEST(a_free_plate_that_merely_expands_keeps_its_frequencies) {
    rm_problem_t *problem = strip();
    OK(rm_problem_set_expansion(problem, RM_ALL, 1e-3));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 6, 1));
    const modes_t cold = vibrate(problem, 7);
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(1, 0)));
    OK(rm_problem_hold_loads(problem));
    ALL_CLOSE(vibrate(problem, 7).value, cold.value, 7, 1e-5);
}

static void narrow_band(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = fabs(x[0] - 0.9713) < 0.006 ? -0.5 * EULER / 0.012 : 0;
}

/* The load acts at a = 0.9713, and so takes P (a + sin(2 pi a) / (2 pi)) from Euler's, to first order. */
TEST(vibration_finds_a_small_held_load) {
    rm_problem_t *problem = pinned_column();
    OK(rm_problem_add_load_fn(problem, RM_LOAD_AREA_FORCE, RM_ALL, call_value_fn, value_context(narrow_band, 3)));
    OK(rm_problem_hold_loads(problem));
    const modes_t modes = vibrate(problem, 1);
    const double share = 0.5 * (0.9713 + sin(2 * M_PI * 0.9713) / (2 * M_PI));
    CLOSE(omega_squared(&modes, 0), M_PI * M_PI * EULER / THICKNESS * (1 - share), 2e-3);
}

TEST(a_preload_that_deflects_the_shell_far_is_warned_of) {
    rm_problem_t *problem = strip();
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 2 * BENDING_STIFFNESS)));
    EXPECT(!*rm_solution_warnings(vibrate(problem, 1).mode[0]));
    OK(rm_problem_hold_loads(problem));
    EXPECT(strstr(rm_solution_warnings(vibrate(problem, 2).mode[1]), "large deflection"));
}
