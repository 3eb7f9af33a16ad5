/* Flaws of CAD faces that must not spoil a solve: small folds, ragged tips and degenerate edges. */
#include "files.h"

#include "base/vec.h"

#include <string.h>

static const double YOUNG = 1e6, THICKNESS = 0.01;

/* Patch 0 is clamped at r = 0, and all carry a unit load along z. */
static rm_problem_t *cantilever(rm_geometry_t *geometry) {
    OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MIN, 1));
    rm_problem_t *problem = new_problem(geometry, YOUNG, 0, THICKNESS);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1)));
    return problem;
}

static rm_geometry_t *geometry_of(spline_t spline) {
    rm_geometry_t *geometry = new_geometry();
    OK(add_spline(geometry, &spline));
    return geometry;
}

/* A cubic in s over the unit square, which runs past y = 1 and back if `overshoot` is above 0. */
static spline_t strip_with_hem(double overshoot, double rise) {
    spline_t spline = {{1, 3}, {2, 4}, {{0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}}, {{0}}, {0}};
    const double y[4] = {0, 0.4, 1 + overshoot, 1};
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 2; i++) {
            vec_copy(VEC(i, y[j], rise * y[j] * y[j]), spline.points[2 * j + i]);
            spline.weights[2 * j + i] = 1;
        }
    return spline;
}

static void hemmed_shape(double r, double s, double x[3]) {
    vec_copy(VEC(r, 1.2 * s * (1 - s) * (1 - s) + 3.06 * s * s * (1 - s) + s * s * s, 0), x);
}

/* q L^4 / (8 D) + q L^2 / (2 k G t). The hem adds as much load as stiffness. */
TEST(a_fold_along_an_edge_leaves_the_beams_deflection) {
    const double expected = 12 / (8 * YOUNG * pow(THICKNESS, 3)) + 1 / (2 * 5.0 / 6 * YOUNG / 2 * THICKNESS);
    rm_geometry_t *map = new_geometry();
    OK(add_shape(map, VEC(0, 1, 0, 1), hemmed_shape));
    rm_geometry_t *geometries[] = {geometry_of(strip_with_hem(0.02, 0)), map};
    for (int k = 0; k < COUNT(geometries); k++)
        CLOSE(displacement(solve_on(cantilever(geometries[k]), 4, 4, 4), VEC(1, 0.5, 0)).v[2], expected, 1e-5);
}

/* The load's centre lies at x = 1/2, so the clamp's moment is half its force, and none turns about z. */
TEST(a_hairpin_holds_nothing_but_itself) {
    const double overshoots[] = {0.005, 0.02, 0.05};
    for (int k = 0; k < COUNT(overshoots); k++)
        for (int degree = 3; degree <= 4; degree++) {
            describe_case("overshoot %g, degree %d", overshoots[k], degree);
            const rm_solution_t *solution =
                solve_on(cantilever(geometry_of(strip_with_hem(overshoots[k], 0.1))), degree, 4, 4);
            const values_t held = reaction(solution, 1);
            CLOSE(held.v[4], -held.v[2] / 2, 1e-4);
            NEAR(held.v[5], 0, 1e-4);
        }
}

/* x = (2 r - 1)^2, of which r > 0.7 stays: a unit width from x = 0.16 to 1. The fold lies on a Gauss point. */
TEST(a_fold_in_the_trimmed_part_of_an_element_does_no_harm) {
    draft_t *draft = new_draft();
    entity(draft, "128,2,1,2,1,0,0,1,0,0,0,0,0,1,1,1,0,0,1,1,1,1,1,1,1,1,1,0,0,-1,0,0,1,0,0,1,1,0,-1,1,0,1,1,0");
    entity(draft, "144,1,0,1,0,%d",
           entity(draft, "142,0,1,%d,0,1", polygon_entity(draft, 4, VEC(0, 0, 0.7, 0, 0.7, 1, 0, 1))));
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, draft_path(draft)));
    OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MAX, 1));
    rm_problem_t *problem = new_problem(geometry, YOUNG, 0, THICKNESS);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1)));
    const double length = 0.84;
    const double expected =
        1.5 * pow(length, 4) / (YOUNG * pow(THICKNESS, 3)) + 1.2 * length * length / (YOUNG * THICKNESS);
    CLOSE(displacement(solve_on(problem, 8, 1, 1), VEC(0.16, 0.5, 0)).v[2], expected, 1e-4);
}

/* A flat triangle that ends in a needle of this width, whose section is a wave of this height. */
static spline_t needle(double width, double wave) {
    spline_t spline = {
        {3, 3}, {7, 4}, {{0, 0, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}}, {{0}}, {0}};
    const double x[7] = {0, 0.3, 0.6, 0.85, 0.9, 0.95, 1};
    const double widths[7] = {1, 0.7, 0.3, width, width, width, 0};
    const double heights[4] = {0, wave, -wave, 0};
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 7; i++) {
            vec_copy(VEC(x[i], (j / 3.0 - 0.5) * widths[i], i == 4 || i == 5 ? heights[j] : 0),
                     spline.points[7 * j + i]);
            spline.weights[7 * j + i] = 1;
        }
    return spline;
}

/* A wave of a thousandth of the thickness changes nothing. */
TEST(a_ragged_tip_acts_as_a_flat_one) {
    const rm_solution_t *flat = solve_on(cantilever(geometry_of(needle(1e-5, 0))), 3, 4, 4);
    const rm_solution_t *ragged = solve_on(cantilever(geometry_of(needle(1e-5, 1e-5))), 3, 4, 4);
    CLOSE(energy(ragged), energy(flat), 1e-3);
    ALL_CLOSE(reaction(ragged, 1).v, reaction(flat, 1).v, 6, 1e-4);
}

/* The last two rows of the first patch coincide, so it has no normal on its joint with an upright of area 1/2. */
TEST(a_kink_may_lie_on_a_degenerate_edge) {
    const spline_t slowing = {{2, 1},
                              {3, 2},
                              {{0, 0, 0, 1, 1, 1}, {0, 0, 1, 1}},
                              {{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {1, 1, 0}},
                              {1, 1, 1, 1, 1, 1}};
    const spline_t upright = parallelogram(VEC(1, 0, 0), VEC(0, 0, 0.5), VEC(0, 1, 0));
    rm_geometry_t *geometry = geometry_of(slowing);
    OK(add_spline(geometry, &upright));
    const rm_solution_t *solution = solve_on(cantilever(geometry), 6, 6, 2);
    /* A beam under its own load, and under the upright's at its end. */
    const double expected = (1.0 / 8 + 0.5 / 3) * 12 / (YOUNG * pow(THICKNESS, 3)) + 2.4 / (YOUNG * THICKNESS);
    CLOSE(displacement(solution, VEC(1, 0.5, 0)).v[2], expected, 1e-4);
}

TEST(only_nodal_rotations_bear_a_fold) {
    rm_problem_t *problem = cantilever(geometry_of(strip_with_hem(0.02, 0)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 2, 2));
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_PENALTY));
    FAILS(try_solve(problem), RM_ERROR_UNSUPPORTED, "patch 0 folds over");
}

TEST(a_fold_gets_a_warning_unless_it_is_negligible) {
    EXPECT(!strstr(rm_geometry_warnings(geometry_of(strip_with_hem(0.002, 0))), "fold"));
    const char *warning = rm_geometry_warnings(geometry_of(strip_with_hem(0.05, 0)));
    EXPECT(strstr(warning, "fold: patch 0 ") == warning && strstr(warning, ", 1.00"));
    const spline_t wide = strip_with_hem(0.4, 0);
    FAILS(add_spline(new_geometry(), &wide), RM_ERROR_GEOMETRY, "folds over");
}

/* Patch 1 of three in a row. */
TEST(a_solve_that_one_patch_spoils_names_it) {
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < 3; k++) {
        const spline_t square = parallelogram(VEC(k, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
        OK(add_spline(geometry, &square));
    }
    rm_problem_t *problem = cantilever(geometry);
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 4, 4));
    OK(rm_problem_set_material(problem, RM_ALL, YOUNG, 0, 1));
    OK(rm_problem_set_material(problem, 1, 1e13 * YOUNG, 0, 1));
    FAILS(try_solve(problem), RM_ERROR_SOLVER, "patch 1 is");
    EXPECT(!strstr(rm_last_error(), "thin"));
    rm_solution_t *mode = NULL;
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_SOLVER, "patch 1 is");
    OK(rm_problem_set_material(problem, 1, YOUNG, 0, 1));
    OK(rm_problem_set_thickness(problem, RM_ALL, 1e-8));
    FAILS(try_solve(problem), RM_ERROR_SOLVER, "too thin");
}

/* A leg of an angle section, 0.3 x 1, which reaches along `across` from the y axis. Its first three rows of control
 * points lie about `spacing` apart, and askew, so that the base vector along r all but vanishes at the kink. */
static spline_t leg(const double across[3], double spacing) {
    spline_t spline = {{3, 1}, {4, 2}, {{0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 1, 1}}, {{0}}, {0}};
    const double depth[4] = {0, spacing, 1.3 * spacing, 1};
    const double y[2][4] = {{0, 0, 0, 0}, {1, 1 - 0.3 * spacing, 1 - 0.3 * spacing, 1}};
    for (int j = 0; j < 2; j++)
        for (int i = 0; i < 4; i++) {
            vec_scale(0.3 * depth[i], across, spline.points[4 * j + i]);
            spline.points[4 * j + i][1] = y[j][i];
            spline.weights[4 * j + i] = 1;
        }
    return spline;
}

/* On a soft foundation it sinks as a whole, and stores q^2 A / (2 k). Rounding in the kink would hold it up. */
TEST(a_kink_at_nearly_repeated_control_points_is_no_support) {
    const double spacings[] = {1e-6, 3e-7, 1e-7, 1e-8, 0};
    for (int k = 0; k < COUNT(spacings); k++) {
        describe_case("spacing %g", spacings[k]);
        const spline_t second = leg(VEC(-0.6, 0, 0.8), spacings[k]);
        rm_geometry_t *geometry = geometry_of(leg(VEC(0.8, 0, 0.6), spacings[k]));
        OK(add_spline(geometry, &second));
        rm_problem_t *problem = new_problem(geometry, YOUNG, 0, 0.05);
        OK(rm_problem_add_foundation(problem, RM_ALL, 1, 1));
        OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1)));
        CLOSE(energy(solve_on(problem, 3, 4, 4)), 0.6 / 2, 1e-5);
    }
}
