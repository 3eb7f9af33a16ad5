/* The warnings that a solve gives about its tolerance, its supports and its deflection. */
#include "shells.h"

#include <string.h>

static bool warns(const rm_solution_t *solution, const char *words) {
    return strstr(rm_solution_warnings(solution), words) != NULL;
}

static bool is_silent(const rm_solution_t *solution) {
    return *rm_solution_warnings(solution) == '\0';
}

TEST(the_papers_shells_get_no_warning) {
    EXPECT(is_silent(solve(roof())));
    EXPECT(is_silent(solve(paraboloid(0.01))));
    EXPECT(is_silent(solve_on(flower(), 3, 16, 16)));
    EXPECT(strcmp(rm_solution_warnings(NULL), "") == 0 && strcmp(rm_geometry_warnings(NULL), "") == 0);
}

TEST(a_tolerance_that_is_not_met_gets_a_warning) {
    rm_problem_t *problem = paraboloid(0.01);
    OK(rm_problem_set_size_limit(problem, 500));
    const rm_solution_t *solution = solve(problem);
    EXPECT(warns(solution, "tolerance not met: ") && warns(solution, "rm_problem_set_size_limit"));
    OK(rm_problem_set_material(problem, RM_ALL, 2e11, 0.3, 8000));
    const modes_t modes = vibrate(problem, 2);
    EXPECT(warns(modes.mode[0], "tolerance not met: ") && warns(modes.mode[1], "tolerance not met: "));
    OK(rm_problem_add_point_force(problem, VEC(0.25, 0.125, 0.046875), VEC(0, 0, 1)));
    EXPECT(warns(solve(problem), "tolerance not met: "));
    EXPECT(is_silent(solve_on(problem, 3, 4, 4)));
}

static rm_problem_t *hinged_strip(double cross_fall, int held_rotations) {
    rm_problem_t *problem = new_problem(
        spline_geometry(parallelogram(VEC(0, 0, 0), VEC(1, 0, 0), VEC(0, 0.2, 0.2 * cross_fall))), 2e11, 0, 0.01);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE | held_rotations));
    OK(rm_problem_add_support(problem, R_MAX, RM_FIX_U_NORMAL | held_rotations));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    return problem;
}

/* The warning comes just where the beam has the clamped deflection in place of the hinged one. */
TEST(a_held_rotation_that_is_nearly_normal_gets_a_warning) {
    const double cross_falls[] = {0, 1e-5, 3e-4, 1e-3, 0.02, 0.15};
    const double hinged = 5.0 / 384 / (2e11 * 1e-6 / 12);
    for (int k = 0; k < COUNT(cross_falls); k++) {
        describe_case("a cross-fall of %g", cross_falls[k]);
        const rm_solution_t *solution = solve_on(hinged_strip(cross_falls[k], RM_FIX_RZ), 4, 2, 1);
        const bool clamped = displacement(solution, VEC(0.5, 0, 0)).v[2] < hinged / 2;
        EXPECT(clamped == (k >= 2));
        EXPECT(warns(solution, "clamped rotation: the support of tag 1 ") == clamped);
        EXPECT(warns(solution, "clamped rotation: the support of tag 2 ") == clamped);
    }
    EXPECT(is_silent(solve_on(hinged_strip(1, RM_FIX_RZ), 4, 2, 1)));
    EXPECT(is_silent(solve_on(hinged_strip(0.02, RM_FIX_RX | RM_FIX_RY | RM_FIX_RZ), 4, 2, 1)));
    EXPECT(is_silent(solve_on(hinged_strip(0.02, RM_FIX_RY | RM_FIX_RZ), 4, 2, 1)));
    EXPECT(warns(solve_on(hinged_strip(0.02, RM_FIX_RX | RM_FIX_RZ), 4, 2, 1), "clamped rotation: "));

    rm_problem_t *problem = hinged_strip(0.02, 0);
    OK(rm_problem_add_point_support(problem, VEC(0, 0, 0), RM_FIX_RZ));
    EXPECT(warns(solve_on(problem, 4, 2, 1), "clamped rotation: 1 of the point supports"));
}

/* Scales the pressure so that the point deflects by this much. */
static const rm_solution_t *deflected(rm_problem_t *problem, const double x[3], double deflection) {
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    const double unit = displacement(solve_on(problem, 4, 4, 4), x).v[2];
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(deflection / unit)));
    return solve(problem);
}

TEST(a_large_deflection_gets_a_warning) {
    const double t = 1e-3;
    rm_problem_t *plate = new_problem(spline_geometry(rectangle(1, 1)), 2e11, 0.3, t);
    OK(rm_problem_add_support(plate, R_MIN, RM_SUPPORT_CLAMPED));
    EXPECT(is_silent(deflected(plate, VEC(1, 0.5, 0), 10 * t)));
    EXPECT(warns(deflected(plate, VEC(1, 0.5, 0), 50 * t), "large deflection: "));
    for (int tag = R_MAX; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(plate, tag, RM_SUPPORT_CLAMPED));
    EXPECT(is_silent(deflected(plate, VEC(0.5, 0.5, 0), 1.8 * t)));
    EXPECT(warns(deflected(plate, VEC(0.5, 0.5, 0), 2.2 * t), "large deflection: "));

    rm_problem_t *thick = new_problem(spline_geometry(rectangle(1, 0.2)), 2e11, 0.3, 0.1);
    OK(rm_problem_add_support(thick, R_MIN, RM_SUPPORT_CLAMPED));
    EXPECT(is_silent(deflected(thick, VEC(1, 0.1, 0), 0.08)));
    EXPECT(warns(deflected(thick, VEC(1, 0.1, 0), 0.15), "large deflection: "));
}

TEST(stretching_and_rigid_motion_far_past_the_thickness_get_no_warning) {
    rm_problem_t *ball =
        new_problem(spline_geometry(sphere_zone(1, 0, 2 * M_PI, -M_PI / 2, M_PI / 2)), 2e11, 0.3, 1e-4);
    OK(rm_problem_allow_rigid_motion(ball, 1));
    EXPECT(is_silent(deflected(ball, VEC(0, 0, 1), 2e-3)));

    rm_problem_t *vault = new_problem(spline_geometry(cylinder(1, 0, 1, 0, 1)), 2e11, 0.3, 1e-3);
    OK(rm_problem_add_motion(vault, R_MIN, RM_SUPPORT_CLAMPED, VEC(5, 0, 0, 0, 0.05, 0)));
    EXPECT(is_silent(solve_on(vault, 6, 8, 2)));
}
