/* The solve to a tolerance on level sets: graphs, tubes and the rest, their free edges, and their narrow slots. */
#include "shells.h"

#include "base/vec.h"

#include <string.h>

static const double BOX[6] = {-1.3, 1.2, -1.25, 1.3, -1.2, 1.4};
static const double TOLERANCE = 1e-3;

/* The axis of the shape in hand. */
static double axis[3];

static void expect_met(const rm_solution_t *solution, double expected_energy) {
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    CLOSE(energy(solution), expected_energy, TOLERANCE);
}

static double across_axis(const double x[3]) {
    return dot(axis, x);
}

static double round_axis(const double x[3]) {
    return dot(x, x) - pow(dot(axis, x), 2) - 1;
}

/* Mindlin's deflection is (1 - r^2)^2 / (64 D) + (1 - r^2) / (4 k G t). */
TEST(a_graph_over_any_plane_meets_the_tolerance_with_one_layer) {
    const double axes[][3] = {{1, 0, 0}, {0.3, -1, 0.2}, {0.5, 0.6, 0.7}};
    const double t = 0.02, bending = pow(t, 3) / (12 * (1 - 0.09)), shear = 5.0 / 6 * t / 2.6;
    for (int k = 0; k < COUNT(axes); k++) {
        describe_case("axis %d", k);
        vec_copy(axes[k], axis);
        normalise(axis);
        rm_geometry_t *geometry = level_geometry(BOX, across_axis);
        add_bound(geometry, round_axis);
        OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
        rm_problem_t *problem = new_problem(geometry, 1, 0.3, t);
        OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        const rm_solution_t *solution = solve(problem);
        expect_met(solution, M_PI / 2 * (1 / (192 * bending) + 1 / (8 * shear)));
        BETWEEN(result(solution, RM_RESULT_NODES), 0, 250);
        release_test_objects();
    }
}

/* A ring of unit radius and this width, along a coordinate axis. */
static const double RING_WIDTH = 0.3;

static rm_geometry_t *ring_along(int k) {
    double box[6];
    memcpy(box, BOX, sizeof box);
    box[2 * k] = 0;
    box[2 * k + 1] = RING_WIDTH;
    vec_scale(0, axis, axis);
    axis[k] = 1;
    return level_geometry(box, round_axis);
}

/* The residual takes second derivatives through the angle. */
TEST(a_tube_along_any_axis_swells_and_is_in_equilibrium) {
    const double t = 0.02, swell = 1 / (t * (1 + t * t / 12));
    for (int k = 0; k < 3; k++) {
        describe_case("axis %d", k);
        rm_problem_t *problem = new_problem(ring_along(k), 1, 0, t);
        OK(rm_problem_allow_rigid_motion(problem, 1));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        const rm_solution_t *solution = solve(problem);
        expect_met(solution, M_PI * RING_WIDTH * swell);
        BETWEEN(result(solution, RM_RESULT_FORCE_RESIDUAL), 0, 2e-3);
        BETWEEN(result(solution, RM_RESULT_NODES), 0, 300);
        release_test_objects();
    }
}

static double beyond_opening(const double x[3]) {
    return x[0] - 0.5;
}

static int tag_ring_ends(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        if (fabs(at->conormal[3 * i + 2]) < 0.5)
            tags[i] = at->x[3 * i + 1] > 0 ? 1 : 2;
    return 0;
}

/* Two thirds of a ring carry an end moment M in pure bending, with the energy M^2 / (2 D) for each area. */
TEST(a_thin_open_tube_bends_without_locking) {
    const double t = 2e-3;
    rm_geometry_t *geometry = ring_along(2);
    add_bound(geometry, beyond_opening);
    OK(rm_geometry_tag_boundary(geometry, tag_ring_ends, NULL));
    rm_problem_t *problem = new_problem(geometry, 1, 0, t);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, 2, VEC(0, 0, 1)));
    expect_met(solve(problem), 4 * M_PI / 3 * RING_WIDTH * 6 / pow(t, 3));
}

static double ball(const double x[3]) {
    return dot(x, x) - 1;
}

TEST(a_closed_surface_meets_the_tolerance) {
    const double t = 0.05, swell = 0.7 / (2 * t * (1 + t * t / 12));
    rm_problem_t *problem = new_problem(level_geometry(BOX, ball), 1, 0.3, t);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    expect_met(solve(problem), 2 * M_PI * swell);
}

/* ---- A strip from x = 0 to 2, with E = 12 and no Poisson's ratio, under a unit pressure */

static const double STRIP_WIDTH = 0.25;
static const double STRIP_THICKNESS = 0.1;
static const double SLOT[2] = {0.8, 0.83};

static double flat(const double x[3]) {
    return x[2];
}

static double in_slot(const double x[3]) {
    return (x[0] - SLOT[0]) * (SLOT[1] - x[0]);
}

static rm_geometry_t *strip(void) {
    return level_geometry(VEC(0, 2, 0, STRIP_WIDTH, -0.03, 0.04), flat);
}

/* Clamps the ends x = 0 and x = 2 that `ends` counts. */
static rm_problem_t *loaded_strip(rm_geometry_t *geometry, int ends) {
    for (int end = 0; end < ends; end++)
        tag_plane(geometry, 0, 2 * end, 1);
    rm_problem_t *problem = new_problem(geometry, 12, 0, STRIP_THICKNESS);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    return problem;
}

static rm_problem_t *slotted_strip(int ends) {
    rm_geometry_t *geometry = strip();
    add_bound(geometry, in_slot);
    return loaded_strip(geometry, ends);
}

/* Timoshenko's, for the two parts that the slot leaves. */
static double energy_of_two_cantilevers(void) {
    const double lengths[2] = {SLOT[0], 2 - SLOT[1]};
    double sum = 0;
    for (int k = 0; k < 2; k++)
        sum += pow(lengths[k], 5) / (40 * pow(STRIP_THICKNESS, 3)) + pow(lengths[k], 3) / (30 * STRIP_THICKNESS);
    return STRIP_WIDTH * sum;
}

static bool warns_of_slot(const rm_solution_t *solution) {
    return strstr(rm_solution_warnings(solution), "holds a slot or a hole closed near") != NULL;
}

TEST(the_default_solve_opens_a_slot_in_a_level_set) {
    const rm_solution_t *solution = solve(slotted_strip(2));
    expect_met(solution, energy_of_two_cantilevers());
    EXPECT(!warns_of_slot(solution));
}

/* 17 cells have a face at x = 0.824, and 9 have none in the slot. */
TEST(a_given_grid_opens_a_slot_along_its_faces_and_warns_of_one_inside_its_cells) {
    rm_problem_t *problem = slotted_strip(2);
    const rm_solution_t *open = solve_on(problem, 3, 17, 17);
    CLOSE(energy(open), energy_of_two_cantilevers(), TOLERANCE);
    EXPECT(!warns_of_slot(open));
    EXPECT(warns_of_slot(solve_on(problem, 3, 9, 9)));
}

TEST(a_slot_that_the_size_limit_keeps_closed_misses_the_tolerance) {
    rm_problem_t *problem = slotted_strip(2);
    OK(rm_problem_set_size_limit(problem, 1000));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_SIZE_LIMIT);
    const double error = 1 - energy(solution) / energy_of_two_cantilevers();
    BETWEEN(result(solution, RM_RESULT_ERROR_ESTIMATE) / error, 0.25, 4);
    EXPECT(warns_of_slot(solution));
}

/* The coarse grid has a face at x = 0.818. */
TEST(a_part_that_a_slot_cuts_off_a_level_set_is_free_to_move) {
    FAILS(try_solve(slotted_strip(1)), RM_ERROR_SINGULAR, "free to");
}

/* A tag alone changes nothing, so neither may it change the estimate. The load twists the strip, which leaves a
 * residual on its free edges. */
TEST(free_edges_of_a_level_set_count_in_the_estimate_without_a_tag) {
    double estimates[2];
    for (int tagged = 0; tagged < 2; tagged++) {
        rm_geometry_t *geometry = strip();
        if (tagged) {
            tag_plane(geometry, 1, 0, 2);
            tag_plane(geometry, 1, STRIP_WIDTH, 2);
            tag_plane(geometry, 0, 2, 2);
        }
        rm_problem_t *problem = loaded_strip(geometry, 1);
        OK(rm_problem_set_thickness(problem, RM_ALL, 0.01));
        OK(rm_problem_add_load(problem, RM_LOAD_AREA_MOMENT, RM_ALL, VEC(10, 0, 0)));
        OK(rm_problem_set_error_estimate(problem, 1));
        estimates[tagged] = result(solve_on(problem, 2, 8, 8), RM_RESULT_ERROR_ESTIMATE);
    }
    BETWEEN(estimates[0], TOLERANCE, 0.5);
    CLOSE(estimates[0], estimates[1], 1e-6);
}
