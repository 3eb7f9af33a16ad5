/* The locking-free formulation beside other kinds of patch, and on trimmed ones. The references are Neunteufel's
 * for the hyperboloid, and beam theory for the rest, which have a Poisson's ratio of 0. */
#include "shells.h"

#include "base/vec.h"

enum { HELD = 11, PULLED };

static void hyperboloid_shape(double r, double s, double x[3]) {
    x[0] = sqrt(1 + s * s) * cos(r);
    x[1] = sqrt(1 + s * s) * sin(r);
    x[2] = s;
}

static void waves(const double x[3], const double normal[3], double *pressure) {
    (void)normal;
    *pressure = 1e-5 * cos(2 * atan2(x[1], x[0]));
}

static double hole_in_tab(const double x[3]) {
    double centre[3];
    hyperboloid_shape(0.8, 1.1, centre);
    return 0.05 * 0.05 - pow(distance(x, centre), 2);
}

/* The tab has no load, and is too soft to stiffen the free edge from which it hangs. */
TEST(a_trimmed_tab_leaves_a_thin_hyperboloid_locking_free) {
    rm_geometry_t *geometry = shape_geometry(VEC(0, M_PI / 2, 0, 1), hyperboloid_shape);
    OK(add_shape(geometry, VEC(0.7, 0.9, 1, 1.2), hyperboloid_shape));
    add_bound(geometry, hole_in_tab);
    rm_problem_t *problem = new_problem(geometry, 2.85e4, 0.3, 1e-3);
    OK(rm_problem_set_material(problem, 1, 2.85, 0.3, 1));
    for (int tag = R_MIN; tag <= S_MIN; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SYMMETRY));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, 0, call_value_fn, value_context(waves, 1)));
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_LOCKING_FREE), 1, 0);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    CLOSE(displacement(solution, VEC(1, 0, 0)).v[0], 0.1498902, 2e-3);
}

/* ---- A quarter ring of unit radius, width and bending stiffness, held at the top and pulled along z at its end */

static const double RING_THICKNESS = 1e-4;
static const double RING_ENERGY = (3 * M_PI / 4 - 2) / 2;

static rm_problem_t *pulled_ring(const rm_geometry_t *geometry) {
    rm_problem_t *problem = new_problem(geometry, 12 / pow(RING_THICKNESS, 3), 0, RING_THICKNESS);
    OK(rm_problem_add_support(problem, HELD, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, PULLED, VEC(0, 0, 1)));
    return problem;
}

static int tag_ring_ends(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++) {
        const double *x = at->x + 3 * i;
        tags[i] = 0;
        if (fabs(x[0]) < 1e-7)
            tags[i] = HELD;
        else if (fabs(x[2]) < 1e-7)
            tags[i] = PULLED;
    }
    return 0;
}

static void ring_shape(double r, double s, double x[3]) {
    x[0] = sin(r);
    x[1] = s;
    x[2] = cos(r);
}

static double plane_below_ring(const double x[3]) {
    return x[2] + 2;
}

/* The level set is a thick cantilever of unit length and width, under a unit load on its area. */
TEST(a_level_set_leaves_a_thin_ring_locking_free) {
    const double thickness = 0.1;
    rm_geometry_t *geometry = level_geometry(VEC(0, 1, 0, 1, -2.1, -1.9), plane_below_ring);
    OK(add_shape(geometry, VEC(0, M_PI / 2, 0, 1), ring_shape));
    OK(rm_geometry_tag_boundary(geometry, tag_ring_ends, NULL));
    rm_problem_t *problem = pulled_ring(geometry);
    OK(rm_problem_set_material(problem, 0, 12 / pow(thickness, 3), 0, 1));
    OK(rm_problem_set_thickness(problem, 0, thickness));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, 0, VEC(0, 0, 1)));
    OK(rm_problem_set_tolerance(problem, 1e-2));
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_LOCKING_FREE), 1, 0);
    CLOSE(displacement(solution, VEC(1, 0.5, 0)).v[2], 2 * RING_ENERGY, 1e-2);
    CLOSE(displacement(solution, VEC(1, 0.5, -2)).v[2], 1.0 / 8 + thickness * thickness / 10, 1e-3);
}

static double past_ring_ends(const double x[3]) {
    return -x[0] * x[2];
}

static double past_ring_sides(const double x[3]) {
    return x[1] * (x[1] - 1);
}

static rm_problem_t *trimmed_ring(const double domain[4], shape_fn shape) {
    rm_geometry_t *geometry = new_geometry();
    OK(add_shape(geometry, domain, shape));
    add_bound(geometry, past_ring_ends);
    add_bound(geometry, past_ring_sides);
    OK(rm_geometry_tag_boundary(geometry, tag_ring_ends, NULL));
    return pulled_ring(geometry);
}

/* The ring is statically determinate. The points include both of its ends. */
static void expect_ring_forces(const rm_solution_t *solution, double tolerance) {
    enum { STEPS = 20 };
    for (int k = 0; k <= STEPS; k++) {
        const double angle = k * M_PI / 2 / STEPS;
        const values_t n = field_at(solution, RM_FIELD_NORMAL_FORCE, VEC(sin(angle), 0.5, cos(angle)));
        NEAR(n.v[0] + n.v[8], -sin(angle), tolerance);
    }
}

static void askew_ring_shape(double r, double s, double x[3]) {
    ring_shape(r + 0.2 * s, s + 0.1 * r, x);
}

TEST(a_ring_that_is_trimmed_askew_locks_only_in_the_plain_formulation) {
    rm_problem_t *problem = trimmed_ring(VEC(-0.25, 1.7, -0.2, 1.1), askew_ring_shape);
    BETWEEN(energy(solve_on(problem, 3, 12, 5)) / RING_ENERGY, 0, 0.8);
    OK(rm_problem_set_locking_free(problem, 1));
    const rm_solution_t *solution = solve(problem);
    CLOSE(energy(solution), RING_ENERGY, 1e-2);
    CLOSE(reaction(solution, HELD).v[2], -1, 1e-5);
}

TEST(a_thin_trimmed_ring_meets_its_tolerance) {
    rm_problem_t *problem = trimmed_ring(VEC(-0.25, 1.7, -0.2, 1.1), askew_ring_shape);
    const rm_solution_t *solution = solve(problem);
    NEAR(result(solution, RM_RESULT_LOCKING_FREE), 1, 0);
    NEAR(result(solution, RM_RESULT_STOP), RM_STOP_TOLERANCE_MET, 0);
    CLOSE(energy(solution), RING_ENERGY, 1e-3);
}

/* The pulled end passes a knot by ever less, and the last two spans are trimmed away. */
TEST(slivers_spoil_neither_the_energy_nor_the_forces_of_a_locking_free_ring) {
    enum { WHOLE_SPANS = 10, SPANS = WHOLE_SPANS + 3 };
    const double slivers[] = {0.3, 0.2, 1e-2, 1e-4, 1e-7};
    for (int k = 0; k < COUNT(slivers); k++) {
        describe_case("a sliver of %g", slivers[k]);
        const double span = M_PI / 2 / (WHOLE_SPANS + slivers[k]);
        rm_problem_t *problem = trimmed_ring(VEC(0, SPANS * span, 0, 1), ring_shape);
        OK(rm_problem_set_locking_free(problem, 1));
        const rm_solution_t *solution = solve_on(problem, 3, SPANS, 1);
        CLOSE(energy(solution), RING_ENERGY, 1e-3);
        expect_ring_forces(solution, 0.05);
    }
}

/* Membrane strains that the forces failed to hold would show as modes below that of bending. */
TEST(a_trimmed_locking_free_ring_has_the_modes_of_a_whole_one) {
    rm_problem_t *whole = trimmed_ring(VEC(0, M_PI / 2, 0, 1), ring_shape);
    rm_problem_t *trimmed = trimmed_ring(VEC(-0.25, 1.7, -0.2, 1.1), askew_ring_shape);
    rm_problem_t *const problems[2] = {whole, trimmed};
    modes_t modes[2];
    for (int k = 0; k < 2; k++) {
        OK(rm_problem_set_material(problems[k], RM_ALL, 1, 0, 1));
        OK(rm_problem_set_thickness(problems[k], RM_ALL, 1e-3));
        OK(rm_problem_set_locking_free(problems[k], 1));
        OK(rm_problem_set_mesh(problems[k], RM_ALL, 4, 8, 6));
        modes[k] = vibrate(problems[k], 3);
    }
    for (int mode = 0; mode < 3; mode++)
        CLOSE(modes[1].value[mode], modes[0].value[mode], 0.03);
}

static double past_tube_end(const double x[3]) {
    return x[1] - 1 - 0.3 * x[0];
}

/* A tube under pressure, with one end clamped and the other cut askew. The user's own choice stands. */
TEST(a_thin_trimmed_tube_that_stretches_is_solved_plain) {
    const double thickness = 5e-4;
    rm_geometry_t *geometry = new_geometry();
    const spline_t tube = cylinder(1, 0, 2 * M_PI, 0, 1.5);
    OK(add_spline(geometry, &tube));
    add_bound(geometry, past_tube_end);
    tag_plane(geometry, 1, 0, HELD);
    rm_problem_t *problem = new_problem(geometry, 1 / thickness, 0, thickness);
    OK(rm_problem_add_support(problem, HELD, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_set_tolerance(problem, 1e-2));
    NEAR(result(solve(problem), RM_RESULT_LOCKING_FREE), 0, 0);
    OK(rm_problem_set_locking_free(problem, 1));
    NEAR(result(solve(problem), RM_RESULT_LOCKING_FREE), 1, 0);
}
