/* Beads, dimples and holes of callbacks, down to 1/200 of the patch, and loads that balance on curved shells. */
#include "shells.h"

#include <string.h>

static const double UNIT_SQUARE[4] = {0, 1, 0, 1};
static const double SMALLEST = 1.0 / 200;

/* The callbacks have no context, so a test describes its feature here. */
static struct {
    double centre[2], width, height, slope;
    int count;
} feature;

static double wave(double distance) {
    return fabs(distance) < feature.width / 2 ? feature.height * pow(cos(M_PI * distance / feature.width), 2) : 0;
}

static void bead(double r, double s, double x[3]) {
    x[0] = r;
    x[1] = s;
    x[2] = wave((s - feature.centre[1] - feature.slope * r) / hypot(1, feature.slope));
}

static void dimple(double r, double s, double x[3]) {
    x[0] = r;
    x[1] = s;
    x[2] = wave(hypot(r - feature.centre[0], s - feature.centre[1]));
}

static void bell(double r, double s, double x[3]) {
    const double distance = hypot(r - feature.centre[0], s - feature.centre[1]) / feature.width;
    x[0] = r;
    x[1] = s;
    x[2] = feature.height * exp(-distance * distance);
}

static void set_feature(double r, double s, double width, double height) {
    feature.centre[0] = r;
    feature.centre[1] = s;
    feature.width = width;
    feature.height = height;
    feature.slope = 0;
}

/* What the wave adds to the length across a bead, or to the area of a dimple, by the midpoint rule. */
static double added_by_wave(bool round) {
    enum { STEPS = 2000 };
    const double step = feature.width / 2 / STEPS;
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double distance = (i + 0.5) * step;
        const double slope = feature.height * M_PI / feature.width * sin(2 * M_PI * distance / feature.width);
        sum += (hypot(1, slope) - 1) * step * (round ? 2 * M_PI * distance : 2);
    }
    return sum;
}

static rm_problem_t *sheet_between_hinges(const rm_geometry_t *geometry) {
    rm_problem_t *problem = new_problem(geometry, 2.1e11, 0.3, 0.002);
    OK(rm_problem_add_support(problem, R_MIN, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_support(problem, R_MAX, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_point_support(problem, VEC(0, 0, 0), RM_FIX_UX));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1)));
    return problem;
}

static bool warns_of_geometry(rm_geometry_t *geometry) {
    return strstr(rm_geometry_warnings(geometry), "unresolved geometry") != NULL;
}

TEST(a_bead_in_one_map_is_as_stiff_as_in_three_patches) {
    const double sizes[2][2] = {{0.08, 0.01}, {SMALLEST, 0.002}};
    for (int k = 0; k < 2; k++) {
        set_feature(0, 0.4123, sizes[k][0], sizes[k][1]);
        const double edges[4] = {0, 0.4123 - feature.width / 2, 0.4123 + feature.width / 2, 1};
        rm_geometry_t *parts = new_geometry();
        for (int i = 0; i < 3; i++)
            OK(add_shape(parts, VEC(0, 1, edges[i], edges[i + 1]), bead));
        OK(rm_geometry_tag_side(parts, RM_ALL, RM_SIDE_R_MIN, R_MIN));
        OK(rm_geometry_tag_side(parts, RM_ALL, RM_SIDE_R_MAX, R_MAX));
        const double expected = energy(solve_on(sheet_between_hinges(parts), 4, 6, 32));
        rm_geometry_t *whole = shape_geometry(UNIT_SQUARE, bead);
        CLOSE(area_of(whole) - 1, added_by_wave(false), 1e-5);
        CLOSE(energy(solve_on(sheet_between_hinges(whole), 4, 6, 6)), expected, 5e-3);
        if (k == 0)
            CLOSE(energy(solve(sheet_between_hinges(whole))), expected, 2e-3);
        EXPECT(!warns_of_geometry(whole));
    }
}

TEST(the_smallest_dimples_are_found_anywhere) {
    for (int trial = 0; trial < 3; trial++) {
        set_feature(random_between(0.1, 0.9), random_between(0.1, 0.9), SMALLEST, trial == 0 ? 1e-3 : 3e-5);
        describe_case("at (%g, %g)", feature.centre[0], feature.centre[1]);
        CLOSE(area_of(shape_geometry(UNIT_SQUARE, dimple)) - 1, added_by_wave(true), 1e-2);
    }
}

TEST(a_coarse_mesh_follows_a_bell) {
    set_feature(0.37, 0.61, 0.01, 0.002);
    const rm_solution_t *solution = solve_on(sheet_between_hinges(shape_geometry(UNIT_SQUARE, bell)), 3, 2, 2);
    const double top[3] = {0.37, 0.61, 0.002};
    ALL_NEAR(field_at(solution, RM_FIELD_POSITION, top).v, top, 3, 1e-5);
    /* A shallow bell adds pi h^2 / 2 to the area, and so to the load. */
    CLOSE(-reaction(solution, RM_ALL).v[2] - 1, M_PI * 0.002 * 0.002 / 2, 1e-2);
}

TEST(a_narrow_bead_that_runs_askew_gets_a_warning) {
    set_feature(0, 0.3, SMALLEST, 0.002);
    feature.slope = 0.3;
    EXPECT(warns_of_geometry(shape_geometry(UNIT_SQUARE, bead)));
}

TEST(smooth_maps_keep_the_given_mesh) {
    CLOSE(result(solve_on(flower(), 3, 8, 4), RM_RESULT_ELEMENTS), 32, 0);
    CLOSE(result(solve_on(paraboloid(0.01), 3, 2, 3), RM_RESULT_ELEMENTS), 6, 0);
}

/* Above 0 in a square array of discs, each moved a little off its place. */
static double discs(const double x[3]) {
    const double i = floor(x[0] * feature.count);
    const double j = floor(x[1] * feature.count);
    const double centre[2] = {(i + 0.5 + 0.2 * sin(7 * i + 3 * j)) / feature.count,
                              (j + 0.5 + 0.2 * sin(5 * i - 11 * j)) / feature.count};
    return feature.width / 2 - hypot(x[0] - centre[0], x[1] - centre[1]);
}

static double flat_between_discs(const double x[3]) {
    return fmax(discs(x), -1e-4);
}

static double outside_discs(const double x[3]) {
    return -flat_between_discs(x);
}

static double area_within(level_fn psi) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    add_bound(geometry, psi);
    return area_of(geometry);
}

TEST(every_hole_and_island_of_a_bound_is_found) {
    feature.count = 15;
    feature.width = SMALLEST;
    CLOSE(1 - area_within(flat_between_discs), 225 * M_PI * SMALLEST * SMALLEST / 4, 1e-6);
    feature.count = 6;
    CLOSE(area_within(outside_discs), 36 * M_PI * SMALLEST * SMALLEST / 4, 1e-6);
    /* Smaller ones are found where the bound slopes towards them. */
    feature.count = 13;
    feature.width = 1e-3;
    CLOSE(1 - area_within(discs), 169 * M_PI * 1e-6 / 4, 1e-6);
}

TEST(too_many_tiny_holes_are_refused) {
    feature.count = 50;
    feature.width = 2e-4;
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    add_bound(geometry, discs);
    double area;
    FAILS(rm_geometry_area(geometry, &area), RM_ERROR_GEOMETRY, "past the limit of 2000");
}

static double slot(const double x[3]) {
    const double along = (x[0] - 0.5) * cos(feature.slope) + (x[1] - 0.5) * sin(feature.slope);
    const double across = (x[1] - 0.5) * cos(feature.slope) - (x[0] - 0.5) * sin(feature.slope);
    return fmax(SMALLEST / 2 - hypot(fmax(fabs(along) - 0.2, 0), across - 0.0123), -1e-4);
}

TEST(the_narrowest_slot_is_found_at_any_angle) {
    for (int k = 0; k < 6; k++) {
        feature.slope = 9 * k * DEGREES;
        describe_case("%d degrees", 9 * k);
        CLOSE(1 - area_within(slot), 0.4 * SMALLEST + M_PI * SMALLEST * SMALLEST / 4, 1e-6);
    }
}

static double level_plane(const double x[3]) {
    return x[2] - 0.003;
}

static double one_hole(const double x[3]) {
    return feature.width * feature.width / 4 - pow(x[0] - feature.centre[0], 2) - pow(x[1] - feature.centre[1], 2);
}

static double one_flat_hole(const double x[3]) {
    return fmax(one_hole(x), -1e-6);
}

static double one_bell_hole(const double x[3]) {
    return exp(one_hole(x) / (feature.width * feature.width)) - 1;
}

TEST(a_level_set_keeps_a_small_hole_or_is_refused) {
    set_feature(0.3712, 0.6123, SMALLEST, 0);
    rm_geometry_t *geometry = level_geometry(VEC(0, 1, 0, 1, -0.5, 0.5), level_plane);
    add_bound(geometry, one_flat_hole);
    double area;
    FAILS(rm_geometry_area(geometry, &area), RM_ERROR_GEOMETRY, "a bound has a feature too fine");
    feature.width = 0.04;
    geometry = level_geometry(VEC(0, 1, 0, 1, -0.5, 0.5), level_plane);
    add_bound(geometry, one_hole);
    CLOSE(1 - area_of(geometry), M_PI * 0.04 * 0.04 / 4, 1e-3);
    /* A mesh whose cells are far larger than the hole does not see it. */
    geometry = level_geometry(VEC(0, 1, 0, 1, -0.5, 0.5), level_plane);
    set_feature(0.3712, 0.6123, 0.05, 0);
    add_bound(geometry, one_bell_hole);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 3, 3));
    FAILS(try_solve(problem), RM_ERROR_GEOMETRY, "a bound has a feature too fine");
}

static void tube(double angle, double z, double x[3]) {
    x[0] = cos(angle);
    x[1] = sin(angle);
    x[2] = z;
}

static double level_tube(const double x[3]) {
    return hypot(x[0], x[1]) - 1;
}

static double below_top(const double x[3]) {
    return x[2] - 2;
}

static void end_moment(const double x[3], const double normal[3], double *force) {
    (void)normal;
    force[2] = 4 * x[0];
}

/* A shear at each end of a tube of length 2, and the moment that balances them. */
TEST(loads_that_balance_solve_on_any_mesh_and_others_do_not) {
    for (int kind = 0; kind < 3; kind++) {
        describe_case("%s", (const char *[]){"map", "trimmed map", "level set"}[kind]);
        rm_geometry_t *geometry =
            kind == 2 ? level_geometry(VEC(-1.3, 1.2, -1.2, 1.4, 0, 2), level_tube) : new_geometry();
        if (kind < 2)
            OK(add_shape(geometry, VEC(0, 2 * M_PI, 0, kind == 0 ? 2 : 2.3), tube));
        if (kind == 1)
            add_bound(geometry, below_top);
        tag_plane(geometry, 2, 0, 1);
        tag_plane(geometry, 2, 2, 2);
        rm_problem_t *problem = new_problem(geometry, 2.1e11, 0.3, 0.05);
        OK(rm_problem_allow_rigid_motion(problem, 1));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(1, 0, 0)));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 1, VEC(-1, 0, 0)));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_FORCE, 1, call_value_fn, value_context(end_moment, 3)));
        const double fine = kind == 2 ? 0 : energy(solve(problem));
        const double coarse = energy(solve_on(problem, 2, 6, 6));
        if (kind == 0)
            CLOSE(energy(solve_on(problem, 5, 16, 16)), fine, 1e-2);
        EXPECT(coarse > 0);
        /* The loads add up to 4 pi + 16, and this is 2.2e-4 of that. */
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 1, VEC(0, 0, 1e-3)));
        FAILS(try_solve(problem), RM_ERROR_SINGULAR, "translate along (0, 0, 1), and the loads do not balance");
    }
}
