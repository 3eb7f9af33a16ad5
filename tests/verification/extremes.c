/* A field's extreme and its place, against closed forms and against dense sampling. */
#include "plates.h"

typedef struct {
    double value, x[3];
} peak_t;

static double magnitude_of(rm_field_t field, const double *values) {
    double squares = 0;
    for (int k = 0; k < rm_field_size(field); k++)
        squares += values[k] * values[k];
    return sqrt(squares);
}

/* The user finds the value again at its place. */
static peak_t peak_of(const rm_solution_t *solution, rm_field_t field, int patch) {
    peak_t peak;
    OK(rm_solution_extreme(solution, field, patch, &peak.value, peak.x));
    CLOSE(magnitude_of(field, field_at(solution, field, peak.x).v), peak.value, 1e-4);
    return peak;
}

static rm_problem_t *pressed(rm_problem_t *problem) {
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    return problem;
}

static void rising_pressure(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = x[0];
}

/* A beam on two supports under the load x has the moment x (1 - x^2) / 6. */
TEST(an_extreme_inside_an_element_is_found_to_rounding) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 0.2)), 1, 0, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn, value_context(rising_pressure, 1)));
    const peak_t peak = peak_of(solve_on(problem, 5, 2, 1), RM_FIELD_MOMENT, RM_ALL);
    CLOSE(peak.value, 1 / (9 * sqrt(3)), 1e-8);
    NEAR(peak.x[0], 1 / sqrt(3), 1e-4);
}

static double height(const double x[3]) {
    return x[2];
}

static double outside_unit_circle(const double x[3]) {
    return x[0] * x[0] + x[1] * x[1] - 1;
}

/* The moments at the rim are 1/8 and nu/8. The centre is a pole, or lies anywhere in an element. */
TEST(a_clamped_discs_extremes_lie_at_its_rim_and_its_centre_on_every_kind_of_surface) {
    const double t = 0.2;
    const spline_t square = parallelogram(VEC(-1.1, -1.2, 0), VEC(2.4, 0, 0), VEC(0, 2.3, 0));
    rm_geometry_t *cut[2] = {spline_geometry(square),
                             level_geometry(VEC(-1.1, 1.3, -1.2, 1.1, -0.1, 0.13), height)};
    for (int kind = 0; kind < 3; kind++) {
        describe_case("kind %d", kind);
        if (kind < 2) {
            add_bound(cut[kind], outside_unit_circle);
            OK(rm_geometry_tag_boundary(cut[kind], tag_everything, NULL));
        }
        rm_problem_t *problem = kind < 2 ? new_problem(cut[kind], 1, 0.3, t) : clamped_disc(t);
        if (kind < 2)
            OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        const rm_solution_t *solution = solve_on(pressed(problem), 4, 3, kind < 2 ? 3 : 16);
        const peak_t stress = peak_of(solution, RM_FIELD_VON_MISES_TOP, RM_ALL);
        const peak_t sag = peak_of(solution, RM_FIELD_DISPLACEMENT, 0);
        CLOSE(stress.value, 6 / (8 * t * t) * sqrt(1 - 0.3 + 0.09), 2e-3);
        NEAR(hypot(stress.x[0], stress.x[1]), 1, 1e-4);
        CLOSE(sag.value, 1 / (64 * plate_bending(t)) + 1 / (4 * plate_shear(t)), 1e-3);
        NEAR(hypot(sag.x[0], sag.x[1]), 0, 2e-3);
    }
}

TEST(an_extreme_at_a_pole_is_not_spoilt) {
    const double t = 0.01;
    rm_problem_t *problem = pressed(clamped_disc(t));
    OK(rm_problem_clear_supports(problem));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_SIMPLE));
    for (int locking_free = 0; locking_free < 2; locking_free++) {
        OK(rm_problem_set_locking_free(problem, locking_free));
        const peak_t peak = peak_of(solve_on(problem, 5, 2, 12), RM_FIELD_VON_MISES_BOTTOM, RM_ALL);
        CLOSE(peak.value, 3 * 3.3 / (8 * t * t), 1e-3);
        NEAR(hypot(peak.x[0], peak.x[1]), 0, 0.02);
    }
}

static void thinner_past_the_middle(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = x[0] < 1 ? 0.2 : 0.1;
}

/* A cantilever of length 2 under a unit force at its tip has the stresses 6 (2 - x) / t^2. */
static const rm_solution_t *solve_stepped_cantilever(rm_problem_t *problem, int tip) {
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, tip, VEC(0, 0, 1)));
    OK(rm_problem_set_continuity(problem, RM_ALL, 0));
    return solve_on(problem, 3, 2, 1);
}

TEST(the_extreme_at_a_step_in_thickness_is_that_of_the_thin_side) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(2, 1)), 1, 0, 1);
    OK(rm_problem_set_thickness_fn(problem, 0, call_value_fn, value_context(thinner_past_the_middle, 1)));
    const rm_solution_t *solution = solve_stepped_cantilever(problem, R_MAX);
    const peak_t peak = peak_of(solution, RM_FIELD_VON_MISES_TOP, RM_ALL);
    CLOSE(peak.value, 600, 1e-8);
    NEAR(peak.x[0], 1, 1e-6);
    CLOSE(field_at(solution, RM_FIELD_THICKNESS, peak.x).v[0], 0.1, 1e-9);
}

static int at_the_middle(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i] - 1;
    return 0;
}

TEST(the_extreme_of_a_patch_takes_in_both_sides_of_a_drawn_line) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    OK(rm_geometry_add_line(geometry, 0, at_the_middle, NULL, 0));
    rm_problem_t *problem = new_problem(geometry, 1, 0, 1);
    OK(rm_problem_set_thickness_fn(problem, 0, call_value_fn, value_context(thinner_past_the_middle, 1)));
    const rm_solution_t *solution = solve_stepped_cantilever(problem, R_MAX);
    CLOSE(peak_of(solution, RM_FIELD_VON_MISES_TOP, 0).value, 600, 1e-6);
    CLOSE(peak_of(solution, RM_FIELD_MOMENT, 0).value, 2, 1e-6);
}

TEST(each_side_of_a_joint_has_its_own_extreme) {
    const spline_t squares[2] = {rectangle(1, 1), parallelogram(VEC(1, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0))};
    for (int root = 0; root < 2; root++) {
        rm_geometry_t *geometry = new_geometry();
        OK(add_spline(geometry, &squares[root]));
        OK(add_spline(geometry, &squares[1 - root]));
        tag_plane(geometry, 0, 0, R_MIN);
        tag_plane(geometry, 0, 2, R_MAX);
        rm_problem_t *problem = new_problem(geometry, 1, 0, 0.1);
        OK(rm_problem_set_thickness(problem, root, 0.2));
        const rm_solution_t *solution = solve_stepped_cantilever(problem, R_MAX);
        const peak_t everywhere = peak_of(solution, RM_FIELD_VON_MISES_TOP, RM_ALL);
        const peak_t on_root = peak_of(solution, RM_FIELD_VON_MISES_TOP, root);
        CLOSE(everywhere.value, 600, 1e-8);
        NEAR(everywhere.x[0], 1, 1e-6);
        CLOSE(on_root.value, 300, 1e-8);
        NEAR(on_root.x[0], 0, 1e-6);
    }
}

static double slant[3];

static double past_slanting_line(const double x[3]) {
    return slant[0] * x[0] + slant[1] * x[1] - slant[2];
}

static double past_level_line(const double x[3]) {
    return x[1] - 0.8;
}

/* The corner of two trims is the point that is farthest from the origin, and what they cut off is farther still. */
TEST(the_extreme_lies_in_a_trimmed_corner_and_not_beyond_it) {
    slant[0] = 1;
    slant[1] = 0.2;
    slant[2] = 0.9;
    for (int kind = 0; kind < 2; kind++) {
        rm_geometry_t *geometry =
            kind == 0 ? spline_geometry(rectangle(1, 1)) : level_geometry(VEC(0, 1, 0, 1, -0.1, 0.13), height);
        add_bound(geometry, past_slanting_line);
        add_bound(geometry, past_level_line);
        tag_plane(geometry, 0, 0, R_MIN);
        rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
        OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
        ALL_NEAR(peak_of(solve_on(problem, 2, 3, 3), RM_FIELD_POSITION, 0).x, VEC(0.74, 0.8, 0), 3, 1e-6);
    }
}

static void stretch(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = x[0];
}

/* The trim passes a row of knots, or their crossings, by less and less. The stress is 1 everywhere. */
TEST(slivers_do_not_spoil_an_extreme) {
    for (int digits = 2; digits <= 8; digits += 3)
        for (int diagonal = 0; diagonal < 2; diagonal++) {
            describe_case("%d digits, diagonal %d", digits, diagonal);
            slant[0] = 1;
            slant[1] = diagonal;
            slant[2] = 0.75 + 0.5 * diagonal + pow(10, -digits);
            rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
            add_bound(geometry, past_slanting_line);
            OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
            rm_problem_t *problem = new_problem(geometry, 1, 0, 0.1);
            OK(rm_problem_add_motion_fn(problem, 1, RM_SUPPORT_CLAMPED, call_value_fn, value_context(stretch, 6)));
            OK(rm_problem_set_locking_free(problem, diagonal));
            CLOSE(peak_of(solve_on(problem, 3, 4, 4), RM_FIELD_VON_MISES_TOP, 0).value, 1, 1e-5);
        }
}

static double hole[3];

static double inside_hole(const double x[3]) {
    return hole[2] - hypot(x[0] - hole[0], x[1] - hole[1]);
}

static double above_saddle(const double x[3]) {
    return x[2] - 0.2 * (x[0] * x[0] - x[1] * x[1]);
}

static void saddle_graph(double r, double s, double x[3]) {
    x[0] = r;
    x[1] = s;
    x[2] = 0.2 * (r * r - s * s);
}

/* A coarse mesh on a saddle, which is whole, has a hole, or is a level set with a hole. */
static const rm_solution_t *solve_random_saddle(int kind) {
    rm_geometry_t *geometry = kind < 2 ? shape_geometry(VEC(0, 1, 0, 1), saddle_graph)
                                       : level_geometry(VEC(0, 1, 0, 1, -0.27, 0.25), above_saddle);
    for (int k = 0; k < 2; k++)
        hole[k] = random_between(0.4, 0.6);
    hole[2] = kind > 0 ? random_between(0.2, 0.3) : 0;
    if (kind > 0)
        add_bound(geometry, inside_hole);
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    tag_plane(geometry, 0, 0, 2);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, random_between(0.01, 0.1));
    OK(rm_problem_add_support(problem, 2, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_edge_spring(problem, 1, RM_SUPPORT_SIMPLE, 1e-3));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0.3, random_between(-1, 1), 1)));
    return solve_on(problem, kind < 2 ? (int)random_between(2, 7) : 2, 4, (int)random_between(2, 5));
}

TEST(no_sample_passes_the_extreme_on_random_shells) {
    enum { GAPS = 40 };
    const rm_field_t fields[] = {RM_FIELD_ROTATION, RM_FIELD_SHEAR_FORCE, RM_FIELD_VON_MISES_TOP,
                                 RM_FIELD_PRINCIPAL_MOMENTS, RM_FIELD_FORCE_RESIDUAL};
    for (int model = 0; model < 10; model++) {
        describe_case("model %d", model);
        const rm_solution_t *solution = solve_random_saddle(model % 3);
        const rm_field_t field = fields[model % COUNT(fields)];
        const peak_t peak = peak_of(solution, field, RM_ALL);
        EXPECT(inside_hole(peak.x) < 1e-3);
        for (int j = 0; j <= GAPS; j++)
            for (int i = 0; i <= GAPS; i++) {
                double x[3];
                saddle_graph((double)i / GAPS, (double)j / GAPS, x);
                if (inside_hole(x) < 0)
                    EXPECT(magnitude_of(field, field_at(solution, field, x).v) <= (1 + 1e-6) * peak.value);
            }
        release_test_objects();
    }
}

static double past_the_first_patch(const double x[3]) {
    return x[0] - 1.5;
}

TEST(bad_requests_for_an_extreme_are_refused) {
    const spline_t far = parallelogram(VEC(2, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    OK(add_spline(geometry, &far));
    add_bound(geometry, past_the_first_patch);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
    double value = 7;
    FAILS(rm_solution_extreme(NULL, RM_FIELD_MOMENT, 0, &value, NULL), RM_ERROR_ARGUMENT, "`solution` is NULL");
    FAILS(rm_solution_extreme(solution, RM_FIELD_MOMENT, 0, NULL, NULL), RM_ERROR_ARGUMENT, "both NULL");
    FAILS(rm_solution_extreme(solution, (rm_field_t)99, 0, &value, NULL), RM_ERROR_ARGUMENT, "99 is no rm_field_t");
    FAILS(rm_solution_extreme(solution, RM_FIELD_MOMENT, 2, &value, NULL), RM_ERROR_ARGUMENT, "patch 2");
    FAILS(rm_solution_extreme(solution, RM_FIELD_MOMENT, 1, &value, NULL), RM_ERROR_ARGUMENT, "nothing of patch 1");
    FAILS(rm_solution_extreme(solution, RM_FIELD_ERROR_INDICATOR, 0, &value, NULL), RM_ERROR_UNSUPPORTED,
          "no error indicator");
    NEAR(value, 7, 0);
    OK(rm_solution_extreme(solution, RM_FIELD_MOMENT, RM_ALL, &value, NULL));
    NEAR(value, 0, 0);
}
