/* RM_FIELD_SINGULARITY, against the theory of corners and against what refinement does to the stress. */
#include "plates.h"

#define X VEC(1, 0, 0)
#define Y VEC(0, 1, 0)
#define Z VEC(0, 0, 1)
#define ORIGIN VEC(0, 0, 0)

enum { HELD = 11, SIDE };
enum { HARD_SIMPLE = RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL };

static bool is_singular(const rm_solution_t *solution, const double x[3]) {
    const double value = field_at(solution, RM_FIELD_SINGULARITY, x).v[0];
    EXPECT(value == 0 || value == 1);
    return value == 1;
}

static bool peak_is_singular(const rm_solution_t *solution) {
    double x[3];
    OK(rm_solution_extreme(solution, RM_FIELD_VON_MISES_TOP, RM_ALL, NULL, x));
    return is_singular(solution, x);
}

static void add_plate(rm_geometry_t *geometry, const double corner[3], const double a[3], const double b[3]) {
    const spline_t plate = parallelogram(corner, a, b);
    OK(add_spline(geometry, &plate));
}

/* Loads the shell in and across every plane. */
static rm_problem_t *loaded(const rm_geometry_t *geometry, double poisson) {
    rm_problem_t *problem = new_problem(geometry, 1, poisson, 0.3);
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(1, 0.7, 0.4)));
    return problem;
}

static rm_problem_t *clamped(const rm_geometry_t *geometry, int tag) {
    rm_problem_t *problem = loaded(geometry, 0.3);
    OK(rm_problem_add_support(problem, tag, RM_SUPPORT_CLAMPED));
    return problem;
}

/* Returns the stress on the worse face at the origin, on the first patch. */
static double stress_at_origin(const rm_solution_t *solution) {
    double top, bottom;
    OK(rm_solution_eval_param(solution, RM_FIELD_VON_MISES_TOP, 0, 1, VEC(0, 0), &top));
    OK(rm_solution_eval_param(solution, RM_FIELD_VON_MISES_BOTTOM, 0, 1, VEC(0, 0), &bottom));
    return fmax(top, bottom);
}

/* The mark at the origin is the expected one, and the stress there grows if and only if it is set. Four more levels
 * of grading make the elements 39 times smaller. */
static void expect_mark_and_growth(rm_problem_t *problem, bool expected) {
    OK(rm_problem_set_grading(problem, 3));
    const double before = stress_at_origin(solve_on(problem, 2, 2, 2));
    OK(rm_problem_set_grading(problem, 7));
    const rm_solution_t *solution = solve(problem);
    EXPECT(is_singular(solution, ORIGIN) == expected);
    EXPECT(expected ? stress_at_origin(solution) > 1.25 * before : stress_at_origin(solution) <= 1.1 * before);
    release_test_objects();
}

TEST(a_corner_is_marked_if_its_stress_grows_under_refinement) {
    const struct {
        int first, second;
        double degrees;
        bool singular;
    } corners[] = {
        {RM_SUPPORT_CLAMPED, 0, 90, true},
        {RM_SUPPORT_CLAMPED, 0, 50, false},
        {RM_SUPPORT_CLAMPED, RM_SUPPORT_CLAMPED, 90, false},
        {RM_SUPPORT_CLAMPED, RM_SUPPORT_CLAMPED, 140, false},
        {RM_SUPPORT_CLAMPED, RM_SUPPORT_SYMMETRY, 90, false},
        {RM_SUPPORT_CLAMPED, RM_SUPPORT_SYMMETRY, 125, true},
        {RM_SUPPORT_CLAMPED, RM_SUPPORT_DIAPHRAGM, 125, true},
        {RM_SUPPORT_SYMMETRY, 0, 90, false},
        {RM_SUPPORT_SYMMETRY, 0, 125, true},
        {RM_SUPPORT_DIAPHRAGM, 0, 90, false},
        {RM_SUPPORT_SYMMETRY, RM_SUPPORT_SYMMETRY, 60, false},
        {RM_SUPPORT_SYMMETRY, RM_SUPPORT_DIAPHRAGM, 90, false},
        {RM_SUPPORT_SYMMETRY, RM_SUPPORT_DIAPHRAGM, 65, true},
        {HARD_SIMPLE, HARD_SIMPLE, 90, false},
        {HARD_SIMPLE, HARD_SIMPLE, 120, true},
        {0, 0, 140, false},
    };
    for (int k = 0; k < COUNT(corners); k++) {
        describe_case("corner %d", k);
        const double angle = corners[k].degrees * DEGREES;
        rm_problem_t *problem =
            clamped(spline_geometry(parallelogram(ORIGIN, X, VEC(cos(angle), sin(angle), 0))), R_MAX);
        if (corners[k].first != 0)
            OK(rm_problem_add_support(problem, S_MIN, corners[k].first));
        if (corners[k].second != 0)
            OK(rm_problem_add_support(problem, R_MIN, corners[k].second));
        expect_mark_and_growth(problem, corners[k].singular);
    }
}

/* Sheets that meet along the x axis: an angle, or a T whose web stands inside its flange. */
static rm_geometry_t *joined_sheets(bool is_tee) {
    rm_geometry_t *geometry = new_geometry();
    add_plate(geometry, ORIGIN, X, Z);
    add_plate(geometry, VEC(0, is_tee ? -1 : 0, 0), X, VEC(0, is_tee ? 2 : 1, 0));
    tag_plane(geometry, 1, 1, HELD);
    tag_plane(geometry, 0, 0, SIDE);
    return geometry;
}

TEST(the_end_of_a_joint_is_marked_unless_it_lies_in_a_plane_of_symmetry) {
    const int supports[] = {0, RM_SUPPORT_SYMMETRY, RM_FIX_UX | RM_FIX_RY | RM_FIX_RZ};
    for (int is_tee = 0; is_tee < 2; is_tee++)
        for (int k = 0; k < COUNT(supports); k++) {
            describe_case("T %d, support %d", is_tee, k);
            rm_problem_t *problem = clamped(joined_sheets(is_tee), HELD);
            if (supports[k] != 0)
                OK(rm_problem_add_support(problem, SIDE, supports[k]));
            EXPECT(!is_singular(solve_on(problem, 2, 2, 2), VEC(0.5, 0, 0)));
            expect_mark_and_growth(problem, supports[k] == 0);
        }
}

TEST(the_end_of_a_stiffener_and_the_corner_of_a_box_are_marked) {
    rm_geometry_t *stiffened = spline_geometry(rectangle(2, 2));
    add_plate(stiffened, VEC(0.5, 0.7, 0), VEC(1, 0.4, 0), VEC(0, 0, 0.5));
    const rm_solution_t *solution = solve_on(clamped(stiffened, R_MIN), 2, 4, 4);
    EXPECT(is_singular(solution, VEC(0.5, 0.7, 0)) && is_singular(solution, VEC(1.5, 1.1, 0)));
    EXPECT(!is_singular(solution, VEC(1, 0.9, 0)) && !is_singular(solution, VEC(0.5, 0.7, 0.5)));

    rm_geometry_t *box = joined_sheets(false);
    add_plate(box, ORIGIN, Y, Z);
    EXPECT(is_singular(solve_on(clamped(box, HELD), 2, 2, 2), ORIGIN));
}

TEST(a_skew_stiffener_and_a_smooth_joint_may_end_on_an_edge) {
    rm_geometry_t *geometry = new_geometry();
    add_plate(geometry, ORIGIN, VEC(2, 0, 0), VEC(0.5, 1, 0));
    add_plate(geometry, VEC(1, 0, 0), Y, Z);
    add_plate(geometry, VEC(2, 0, 0), X, VEC(0.5, 1, 0));
    tag_plane(geometry, 1, 0, SIDE);
    tag_plane(geometry, 2, 1, HELD);
    rm_problem_t *problem = clamped(geometry, HELD);
    OK(rm_problem_add_support(problem, SIDE, RM_SUPPORT_SYMMETRY));
    const rm_solution_t *solution = solve_on(problem, 2, 3, 3);
    EXPECT(!is_singular(solution, VEC(1, 0, 0)) && is_singular(solution, VEC(1, 1, 0)));
    EXPECT(!is_singular(solution, VEC(2, 0, 0)) && !is_singular(solution, VEC(2.5, 1, 0)));
    OK(rm_problem_set_thickness(problem, 2, 0.15));
    EXPECT(is_singular(solve(problem), VEC(2.5, 1, 0)));
}

TEST(patches_make_a_reentrant_corner_together_and_none_where_they_close_round_it) {
    const double corners[4][3] = {{0, 0, 0}, {-1, 0, 0}, {-1, -1, 0}, {0, -1, 0}};
    for (int count = 2; count <= 4; count++) {
        rm_geometry_t *geometry = new_geometry();
        for (int k = 0; k < count; k++)
            add_plate(geometry, corners[k], k == 1 ? Y : X, k == 1 ? X : Y);
        tag_plane(geometry, 0, 1, HELD);
        EXPECT(is_singular(solve_on(clamped(geometry, HELD), 2, 2, 2), ORIGIN) == (count == 3));
    }
}

/* The joint between two patches ends where one of them turns away by a degree. */
TEST(the_tip_of_a_slit_is_marked) {
    rm_geometry_t *geometry = new_geometry();
    add_plate(geometry, VEC(-1, -1, 0), VEC(2, 0, 0), Y);
    add_plate(geometry, VEC(-1, 0, 0), X, Y);
    add_plate(geometry, ORIGIN, VEC(1, 0.02, 0), Y);
    tag_plane(geometry, 0, -1, HELD);
    const rm_solution_t *solution = solve_on(clamped(geometry, HELD), 2, 2, 2);
    EXPECT(is_singular(solution, ORIGIN) && !is_singular(solution, VEC(-1, 0, 0)));
}

static double inside_round_hole(const double x[3]) {
    return 0.15 - hypot(x[0] - 0.3, x[1] - 0.5);
}

static double height(const double x[3]) {
    return x[2];
}

static int tag_part_of_root(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = at->x[3 * i] < 1e-6 && at->x[3 * i + 1] < 0.62 ? HELD : 0;
    return 0;
}

TEST(the_end_of_a_support_is_marked_and_a_round_hole_is_not_on_a_patch_or_a_level_set) {
    for (int kind = 0; kind < 2; kind++) {
        describe_case("kind %d", kind);
        rm_geometry_t *geometry =
            kind == 0 ? spline_geometry(rectangle(1, 1)) : level_geometry(VEC(0, 1, 0, 1, -0.1, 0.13), height);
        add_bound(geometry, inside_round_hole);
        OK(rm_geometry_tag_boundary(geometry, tag_part_of_root, NULL));
        const rm_solution_t *solution = solve_on(clamped(geometry, HELD), 2, 12, 12);
        EXPECT(is_singular(solution, ORIGIN) && is_singular(solution, VEC(0, 0.62, 0)));
        EXPECT(peak_is_singular(solution));
        EXPECT(!is_singular(solution, VEC(0, 0.3, 0)) && !is_singular(solution, Y) && !is_singular(solution, X));
        for (int k = -4; k <= 4; k++)
            EXPECT(!is_singular(solution, VEC(0.3 + 0.15 * cos(k / 2.0), 0.5 + 0.15 * sin(k / 2.0), 0)));
    }
}

TEST(the_corners_of_a_trimmed_hole_are_marked) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    OK(rm_geometry_add_loop(geometry, 0, 1, 1, 4, VEC(0, 0, 1, 2, 3, 3),
                            VEC(0.3, 0.2, 0.8, 0.3, 0.4, 0.8, 0.3, 0.2), NULL));
    const rm_solution_t *solution = solve_on(clamped(geometry, R_MIN), 2, 12, 12);
    EXPECT(is_singular(solution, VEC(0.3, 0.2, 0)) && is_singular(solution, VEC(0.8, 0.3, 0)));
    EXPECT(!is_singular(solution, VEC(0.6, 0.55, 0)));
}

static rm_problem_t *pressed(rm_problem_t *problem) {
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    return problem;
}

TEST(the_peaks_of_plain_plates_are_not_marked_on_any_mesh) {
    for (int elements = 1; elements <= 4; elements *= 2) {
        rm_geometry_t *square = spline_geometry(rectangle(1, 1));
        OK(rm_geometry_tag_boundary(square, tag_everything, NULL));
        EXPECT(!peak_is_singular(solve_on(pressed(clamped(square, 1)), 4, elements, elements)));
        EXPECT(!peak_is_singular(solve_on(pressed(navier_plate(1, 0.1)), 4, elements, elements)));
        EXPECT(!is_singular(solve_on(pressed(clamped_disc(0.1)), 4, elements, 8), ORIGIN));

        rm_problem_t *beam = pressed(loaded(spline_geometry(rectangle(1, 1)), 0));
        OK(rm_problem_add_support(beam, R_MIN, RM_SUPPORT_CLAMPED));
        EXPECT(!is_singular(solve_on(beam, 4, elements, elements), ORIGIN));
    }
}

TEST(a_corner_that_is_singular_only_in_its_plane_is_marked_only_under_a_load_in_that) {
    rm_problem_t *problem = pressed(loaded(spline_geometry(rectangle(1, 1)), 0.3));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_SIMPLE));
    EXPECT(!is_singular(solve_on(problem, 3, 3, 3), ORIGIN));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(10, 0, 0)));
    EXPECT(is_singular(solve(problem), ORIGIN));
}

TEST(point_forces_are_marked_unless_they_are_idle) {
    rm_problem_t *problem = pressed(navier_plate(1, 0.1));
    OK(rm_problem_add_point_support(problem, VEC(0.7, 0.7, 0), RM_FIX_UX));
    OK(rm_problem_add_point_force(problem, VEC(0.5, 0, 0), Z));
    const rm_solution_t *solution = solve_on(problem, 3, 6, 6);
    EXPECT(!is_singular(solution, VEC(0.7, 0.7, 0)) && !is_singular(solution, VEC(0.5, 0, 0)));
    OK(rm_problem_add_point_force(problem, VEC(0.3, 0.4, 0), Z));
    solution = solve(problem);
    EXPECT(peak_is_singular(solution) && !is_singular(solution, VEC(0.7, 0.7, 0)));
    OK(rm_problem_add_point_support(problem, VEC(0.7, 0.3, 0), RM_FIX_UZ));
    solution = solve(problem);
    EXPECT(is_singular(solution, VEC(0.7, 0.3, 0)) && !is_singular(solution, VEC(0.7, 0.7, 0)));
    const rm_solution_t *mode = vibrate(problem, 2).mode[1];
    EXPECT(is_singular(mode, VEC(0.7, 0.3, 0)) && !is_singular(mode, VEC(0.3, 0.4, 0)));
}

static void cone_shape(double r, double s, double x[3]) {
    x[0] = r * cos(s);
    x[1] = r * sin(s);
    x[2] = r / 2;
}

TEST(the_tip_of_a_cone_is_marked_and_its_seam_is_not) {
    const rm_solution_t *solution =
        solve_on(clamped(shape_geometry(VEC(0, 1, 0, 2 * M_PI), cone_shape), R_MAX), 3, 3, 8);
    EXPECT(is_singular(solution, ORIGIN) && !is_singular(solution, VEC(1, 0, 0.5)));
}

/* One patch of 2 x 2 flat faces, with a ridge along y, and perhaps another along x. */
TEST(the_kinks_of_one_patch_count_as_joints) {
    for (int ridges = 1; ridges <= 2; ridges++) {
        spline_t roof = {.degree = {1, 1}, .size = {3, 3}, .knots = {{0, 0, 1, 2, 2}, {0, 0, 1, 2, 2}}};
        for (int j = 0; j < 3; j++)
            for (int i = 0; i < 3; i++) {
                double *x = roof.points[3 * j + i];
                x[0] = i - 1;
                x[1] = j - 1;
                x[2] = -(fabs(x[0]) + (ridges - 1) * fabs(x[1])) / 2;
                roof.weights[3 * j + i] = 1;
            }
        rm_problem_t *problem = clamped(spline_geometry(roof), R_MIN);
        OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_SYMMETRY));
        const rm_solution_t *solution = solve_on(problem, 2, 2, 2);
        EXPECT(is_singular(solution, roof.points[4]) == (ridges == 2));
        EXPECT(is_singular(solution, roof.points[7]));
        EXPECT(ridges == 2 || !is_singular(solution, roof.points[1]));
    }
}

static int middle_line(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i] - 0.5 - 0.4 * (x[3 * i + 1] - 0.5);
    return 0;
}

static void thinner_past_the_line(const double x[3], const double normal[3], double *values) {
    (void)normal;
    middle_line(NULL, 1, x, values);
    values[0] = values[0] < 0 ? 0.3 : 0.15;
}

TEST(a_drawn_lines_end_is_marked_once_it_has_a_support_or_a_step) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    OK(rm_geometry_add_line(geometry, 0, middle_line, NULL, SIDE));
    for (int change = 0; change < 3; change++) {
        describe_case("change %d", change);
        rm_problem_t *problem = clamped(geometry, R_MIN);
        if (change == 1)
            OK(rm_problem_add_support(problem, SIDE, RM_SUPPORT_SIMPLE));
        if (change == 2)
            OK(rm_problem_set_thickness_fn(problem, 0, call_value_fn, value_context(thinner_past_the_line, 1)));
        const rm_solution_t *solution = solve_on(problem, 2, 6, 6);
        EXPECT(is_singular(solution, VEC(0.7, 1, 0)) == (change > 0) && !is_singular(solution, VEC(0.5, 0.5, 0)));
    }
}

TEST(a_rigid_connectors_end_is_marked_as_a_clamps_is_and_a_distributing_ones_is_not) {
    for (int kind = RM_CONNECTOR_RIGID; kind <= RM_CONNECTOR_DISTRIBUTING; kind++) {
        rm_problem_t *problem = clamped(spline_geometry(rectangle(1, 1)), R_MIN);
        OK(rm_problem_add_connector(problem, R_MAX, VEC(1, 0.5, 0), (rm_connector_t)kind));
        OK(rm_problem_add_point_force(problem, VEC(1, 0.5, 0), VEC(1, 0, 1)));
        const rm_solution_t *solution = solve_on(problem, 2, 4, 4);
        EXPECT(is_singular(solution, X) == (kind == RM_CONNECTOR_RIGID) && !is_singular(solution, VEC(1, 0.5, 0)));
    }
}
