/* Lines in awkward places, and what must not change when a patch has lines. */
#include "lines.h"

#include <string.h>

enum { ROOT = 1, LINE, OTHER_LINE };

typedef enum { SQUARE, KNOTS, TWO_PATCHES, HOLE, ELL, RIB, TUBE, DOME } surface_kind_t;

static double hole(const double x[3]) {
    return 0.04 - pow(x[0] - 0.5, 2) - pow(x[1] - 0.5, 2);
}

static void tube_shape(double r, double s, double x[3]) {
    x[0] = r;
    x[1] = 0.3 * cos(s);
    x[2] = 0.3 * sin(s);
}

static void dome_shape(double r, double s, double x[3]) {
    x[0] = cos(r);
    x[1] = sin(r) * cos(s);
    x[2] = sin(r) * sin(s);
}

/* Each has the tag ROOT on x = 0. */
static rm_geometry_t *surface_of(surface_kind_t kind) {
    rm_geometry_t *geometry = new_geometry();
    if (kind == TUBE)
        OK(add_shape(geometry, VEC(0, 1, 0, 2 * M_PI), tube_shape));
    else if (kind == DOME)
        OK(add_shape(geometry, VEC(0, M_PI / 2, 0, 2 * M_PI), dome_shape));
    else if (kind == KNOTS)
        OK(rm_geometry_add_nurbs(
            geometry, (const int[]){2, 1}, (const int[]){4, 2}, VEC(0, 0, 0, 0.5, 1, 1, 1), VEC(0, 0, 1, 1),
            VEC(0, 0, 0, 0.25, 0, 0, 0.75, 0, 0, 1, 0, 0, 0, 1, 0, 0.25, 1, 0, 0.75, 1, 0, 1, 1, 0), NULL));
    else
        add_flat(geometry, VEC(0, 0, 0), VEC(kind == TWO_PATCHES ? 0.5 : 1, 0, 0), VEC(0, 1, 0));
    if (kind == TWO_PATCHES)
        add_flat(geometry, VEC(0.5, 0, 0), VEC(0.5, 0, 0), VEC(0, 1, 0));
    if (kind == RIB)
        add_flat(geometry, VEC(0, 0.5, 0), VEC(1, 0, 0), VEC(0, 0, 0.1));
    if (kind == HOLE)
        add_bound(geometry, hole);
    if (kind == ELL)
        OK(rm_geometry_add_loop(geometry, 0, 1, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4),
                                VEC(0.5, 0.5, 2, 0.5, 2, 2, 0.5, 2, 0.5, 0.5), NULL));
    tag_plane(geometry, 0, 0, ROOT);
    return geometry;
}

static rm_problem_t *clamped(const rm_geometry_t *geometry) {
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    return problem;
}

/* Returns the length that carries a tag, as the force of a unit load on it. */
static double tagged_length(rm_problem_t *problem, int tag) {
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, tag, VEC(0, 0, -1)));
    return reaction(solve_on(problem, 3, 4, 9), RM_ALL).v[2];
}

static double energy_under_weight(rm_problem_t *problem) {
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0.3, 1)));
    return energy(solve_on(problem, 3, 6, 6));
}

/* A line that is not loaded changes only the mesh, and a load on it counts once along all of it. */
static void check_line(surface_kind_t kind, const rm_geometry_t *geometry, double length) {
    rm_problem_t *problem = clamped(geometry);
    CLOSE(energy_under_weight(problem), energy_under_weight(clamped(surface_of(kind))), 3e-2);
    CLOSE(tagged_length(problem, LINE), length, 1e-3);
    EXPECT(strcmp(rm_geometry_warnings(geometry), "") == 0);
    release_test_objects();
}

typedef struct {
    surface_kind_t kind;
    double level[4], length;
} placed_line_t;

TEST(a_line_may_run_along_or_just_beside_knots_corners_edges_and_joints) {
    const placed_line_t lines[] = {{KNOTS, {1, 0, 0, 0.5}, 1},
                                   {TWO_PATCHES, {1, 0, 0, 0.5}, 1},
                                   {ELL, {1, 0, 0, 0.5}, 1},
                                   {SQUARE, {1, -1, 0, 0}, M_SQRT2}};
    const double offsets[] = {0, 1e-7, 5e-5};
    for (int k = 0; k < COUNT(lines); k++)
        for (int i = 0; i < COUNT(offsets); i++) {
            describe_case("line %d, moved by %g", k, offsets[i]);
            const double *plane = lines[k].level;
            rm_geometry_t *geometry = surface_of(lines[k].kind);
            draw_plane(geometry, RM_ALL, VEC(plane[0], plane[1], plane[2], plane[3] + offsets[i]), LINE);
            check_line(lines[k].kind, geometry, lines[k].length);
        }
}

TEST(a_line_may_cross_holes_joints_seams_and_poles) {
    const placed_line_t lines[] = {{SQUARE, {1, 0, 0, 1}, 1},          {SQUARE, {-0.01, 1, 0, 0}, 1},
                                   {TWO_PATCHES, {1, 0, 0, 0.501}, 1}, {TWO_PATCHES, {1, -1, 0, 0}, M_SQRT2},
                                   {HOLE, {1, 0, 0, 0.5}, 0.6},        {HOLE, {1, 0, 0, 0.7}, 1},
                                   {RIB, {1, -0.75, 0, 0.1}, 1.35},    {RIB, {0, 1, 0, 0.5}, 1},
                                   {TUBE, {1, 0, 0, 0.5}, 0.6 * M_PI}, {TUBE, {0, 0, 1, 0}, 2},
                                   {DOME, {0, 1, 0, 0}, M_PI}};
    for (int k = 0; k < COUNT(lines); k++) {
        describe_case("line %d", k);
        rm_geometry_t *geometry = surface_of(lines[k].kind);
        draw_plane(geometry, RM_ALL, lines[k].level, LINE);
        check_line(lines[k].kind, geometry, lines[k].length);
    }
}

static double rectangle_level(const double x[3]) {
    return fmax(fabs(x[0] - 0.5) - 0.2, fabs(x[1] - 0.4) - 0.1);
}

TEST(a_line_may_be_closed_small_cornered_or_crossed_by_others) {
    const placed_line_t circles[] = {{TWO_PATCHES, {0.5, 0.5, 0.2}, 0},
                                     {SQUARE, {0.5, 0.3, 0.3}, 0},
                                     {SQUARE, {0.5, 0.3, 0.005}, 0},
                                     {HOLE, {0.5, 0.5, 0.2}, 0}};
    for (int k = 0; k < COUNT(circles); k++) {
        describe_case("circle %d", k);
        rm_geometry_t *geometry = surface_of(circles[k].kind);
        draw_circle(geometry, RM_ALL, circles[k].level, LINE);
        check_line(circles[k].kind, geometry, 2 * M_PI * circles[k].level[2]);
    }
    describe_case("a rectangle, and three lines through one point of it");
    rm_geometry_t *geometry = surface_of(SQUARE);
    draw_line(geometry, 0, rectangle_level, LINE);
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.4), 0);
    draw_plane(geometry, 0, VEC(1, 1, 0, 0.7), OTHER_LINE);
    draw_plane(geometry, 0, VEC(0, 1, 0, 0.3), 0);
    check_line(SQUARE, geometry, 1.2);
}

static double saddle(const double x[3]) {
    return (x[0] - 0.5) * (x[1] - 0.5);
}

TEST(a_line_that_crosses_itself_has_a_warning) {
    rm_geometry_t *geometry = surface_of(SQUARE);
    draw_line(geometry, 0, saddle, LINE);
    EXPECT(strstr(rm_geometry_warnings(geometry), "line 0 crosses itself on patch 0"));
    CLOSE(tagged_length(clamped(geometry), LINE), 2, 1e-2);
}

/* The slot is far narrower than the joint tolerance, and the line ends on both of its sides. */
TEST(a_line_does_not_close_a_slot) {
    double energies[2];
    for (int k = 0; k < 2; k++) {
        rm_geometry_t *geometry = surface_of(SQUARE);
        OK(rm_geometry_add_loop(geometry, 0, 1, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4),
                                VEC(-1, 0.5, 2, 0.5, 2, 0.5001, -1, 0.5001, -1, 0.5), NULL));
        if (k == 1)
            draw_plane(geometry, 0, VEC(1, 0, 0, 0.5), 0);
        rm_problem_t *problem = clamped(geometry);
        OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, 0, VEC(0, 1, 0)));
        const rm_solution_t *solution = solve_on(problem, 4, 6, 6);
        EXPECT(!strstr(rm_solution_warnings(solution), "gap"));
        energies[k] = energy(solution);
    }
    CLOSE(energies[1], energies[0], 1e-2);
}

/* ---- Tags */

static int left_half(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = at->x[3 * i] < 0.5 + 1e-9 && at->x[3 * i] > 1e-9 ? OTHER_LINE : 0;
    return 0;
}

static int part_of_middle(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = fabs(at->x[3 * i] - 0.5) < 1e-9 && at->x[3 * i + 1] < 0.3 ? LINE : 0;
    return 0;
}

TEST(a_tag_callback_takes_a_line_only_where_it_singles_it_out) {
    rm_geometry_t *geometry = surface_of(SQUARE);
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.5), 0);
    OK(rm_geometry_tag_boundary(geometry, left_half, NULL));
    OK(rm_geometry_tag_boundary(geometry, part_of_middle, NULL));
    rm_problem_t *problem = clamped(geometry);
    CLOSE(tagged_length(problem, OTHER_LINE), 1, 1e-8);
    CLOSE(tagged_length(problem, LINE), 0.3, 1e-8);
}

TEST(the_last_call_tags_a_side_that_a_line_runs_along) {
    for (int last = 0; last < 2; last++) {
        rm_geometry_t *geometry = surface_of(SQUARE);
        draw_plane(geometry, 0, VEC(1, 0, 0, 0.5), 0);
        for (int call = 0; call < 2; call++)
            if (call == last)
                draw_plane(geometry, 0, VEC(1, 0, 0, 1), LINE);
            else
                OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MAX, OTHER_LINE));
        rm_problem_t *problem = clamped(geometry);
        CLOSE(tagged_length(problem, last == 1 ? LINE : OTHER_LINE), 1, 1e-8);
        FAILS(rm_problem_add_support(problem, last == 1 ? OTHER_LINE : LINE, RM_FIX_UZ), RM_ERROR_ARGUMENT, "tag");
    }
}

/* ---- The user's patches */

/* Patch 0 is in four parts and patch 1 in two. */
static rm_geometry_t *split_pair(void) {
    rm_geometry_t *geometry = surface_of(TWO_PATCHES);
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.25), 0);
    draw_plane(geometry, RM_ALL, VEC(-0.2, 1, 0, 0.4), LINE);
    return geometry;
}

/* It is 1 only where the patch and the parameters agree with the position. */
static int one_where_consistent(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        values[i] = fabs((at->patch[i] + at->param[2 * i]) / 2 - at->x[3 * i]) < 1e-9 ? 1 : 0;
    return 0;
}

static int far_side_of_second(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = at->patch[i] == 1 && at->param[2 * i + 1] > 1 - 1e-9 ? OTHER_LINE : 0;
    return 0;
}

TEST(patches_keep_their_numbers_and_parameters) {
    rm_geometry_t *geometry = split_pair();
    OK(rm_geometry_tag_boundary(geometry, far_side_of_second, NULL));
    const double counts[] = {
        [RM_SURVEY_PATCHES] = 2, [RM_SURVEY_BODIES] = 1, [RM_SURVEY_JOINTS] = 1, [RM_SURVEY_FREE_EDGES] = 6};
    for (int what = 0; what < COUNT(counts); what++) {
        double count;
        OK(rm_geometry_survey(geometry, (rm_survey_t)what, &count));
        NEAR(count, counts[what], 0);
    }
    rm_problem_t *problem = clamped(geometry);
    CLOSE(tagged_length(problem, OTHER_LINE), 0.5, 1e-8);
    FAILS(rm_problem_set_thickness(problem, 2, 1), RM_ERROR_ARGUMENT, "the geometry has 2");
    OK(rm_problem_set_thickness(problem, 1, 0.3));
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, 1, VEC(-1, 0, 0)));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, one_where_consistent, NULL));
    const rm_solution_t *solution = solve(problem);
    ALL_NEAR(reaction(solution, ROOT).v, VEC(0.15, 0, -1), 3, 1e-8);

    double x[3][3];
    OK(rm_solution_eval_param(solution, RM_FIELD_POSITION, 1, 3, VEC(0.2, 0.1, 1, 1, 0.5, 0.55), x[0]));
    ALL_NEAR((const double *)x, VEC(0.6, 0.1, 0, 1, 1, 0, 0.75, 0.55, 0), 9, 1e-9);
    double greatest;
    OK(rm_solution_extreme(solution, RM_FIELD_THICKNESS, 0, &greatest, NULL));
    NEAR(greatest, 0.1, 0);
}

TEST(messages_name_the_users_patch) {
    rm_problem_t *problem = clamped(split_pair());
    OK(rm_problem_set_material(problem, 1, 1, 0, 0));
    FAILS(rm_problem_solve_vibration(problem, 1, &(rm_solution_t *){NULL}), RM_ERROR_ARGUMENT,
          "patch 1 has no density");
    rm_geometry_t *geometry = split_pair();
    add_flat(geometry, VEC(2, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    FAILS(try_solve(clamped(geometry)), RM_ERROR_SINGULAR, "the body of patch 2 is loose: its gap to patch 1 is 1");
    add_flat(geometry, VEC(0.8, 0, -0.5), VEC(0, 1, 0), VEC(0, 0, 1));
    const char *warnings = rm_geometry_warnings(geometry);
    EXPECT(strstr(warnings, "patches 1 and 3 pass through") && !strchr(warnings, '\n'));
}

TEST(a_given_mesh_is_that_of_the_whole_patch) {
    rm_geometry_t *geometry = surface_of(SQUARE);
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.25), LINE);
    rm_problem_t *problem = clamped(geometry);
    NEAR(result(solve_on(problem, 2, 8, 3), RM_RESULT_ELEMENTS), 24, 0);
    OK(rm_problem_set_knots(problem, 0, 2, (const int[]){3, 1}, VEC(0.1, 0.25, 0.6), VEC(0.5)));
    NEAR(result(solve(problem), RM_RESULT_ELEMENTS), 8, 0);
}

TEST(orienting_the_normals_turns_all_of_a_patch) {
    rm_geometry_t *geometry = surface_of(SQUARE);
    add_flat(geometry, VEC(2, 0, 0), VEC(-1, 0, 0), VEC(0, 1, 0));
    draw_plane(geometry, 1, VEC(1, 0.3, 0, 1.6), 0);
    OK(rm_geometry_orient_normals(geometry, 1));
    rm_problem_t *problem = clamped(geometry);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    CLOSE(reaction(solve_on(problem, 2, 2, 2), ROOT).v[2], -2, 1e-8);
}

/* ---- Fields on one patch */

/* Statics gives the moment at the joint, and each side has its own thickness. */
TEST(a_field_is_read_on_the_chosen_side_of_a_joint) {
    rm_geometry_t *geometry = split_pair();
    tag_plane(geometry, 0, 1, OTHER_LINE);
    rm_problem_t *problem = clamped(geometry);
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0, 0));
    OK(rm_problem_set_thickness(problem, 1, 0.05));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, OTHER_LINE, VEC(0, 0, 1)));
    const rm_solution_t *solution = solve_on(problem, 3, 2, 2);
    const double thicknesses[2] = {0.1, 0.05};
    for (int patch = 0; patch < 2; patch++) {
        double stresses[2];
        OK(rm_solution_eval_patch(solution, RM_FIELD_VON_MISES_TOP, patch, 2, VEC(0.5, 0.2, 0, 0.5, 0.9, 0),
                                  stresses));
        for (int i = 0; i < 2; i++)
            CLOSE(stresses[i], 6 * 0.5 / pow(thicknesses[patch], 2), 1e-6);
    }
    double x[3];
    OK(rm_solution_eval_patch(solution, RM_FIELD_POSITION, 1, 1, VEC(0.1, 0.7, 3), x));
    ALL_NEAR(x, VEC(0.5, 0.7, 0), 3, 1e-9);
    OK(rm_solution_eval_patch(solution, RM_FIELD_POSITION, RM_ALL, 1, VEC(0.1, 0.7, 3), x));
    ALL_NEAR(x, VEC(0.1, 0.7, 0), 3, 1e-9);
    FAILS(rm_solution_eval_patch(solution, RM_FIELD_POSITION, 2, 1, VEC(0, 0, 0), x), RM_ERROR_ARGUMENT,
          "no patch 2");
}

static double beyond_first_patch(const double x[3]) {
    return x[0] - 0.4;
}

static double height(const double x[3]) {
    return x[2];
}

TEST(a_field_is_read_on_a_level_set_but_not_on_a_patch_that_is_trimmed_away) {
    rm_geometry_t *trimmed = surface_of(TWO_PATCHES);
    add_bound(trimmed, beyond_first_patch);
    double x[3];
    FAILS(rm_solution_eval_patch(solve_on(clamped(trimmed), 2, 2, 2), RM_FIELD_POSITION, 1, 1, VEC(0, 0, 0), x),
          RM_ERROR_ARGUMENT, "nothing of patch 1");
    rm_geometry_t *implicit = level_geometry(VEC(0, 1, 0, 1, -0.2, 0.3), height);
    tag_plane(implicit, 0, 0, ROOT);
    OK(rm_solution_eval_patch(solve_on(clamped(implicit), 2, 2, 2), RM_FIELD_POSITION, 0, 1, VEC(0.3, 0.4, 2), x));
    ALL_NEAR(x, VEC(0.3, 0.4, 0), 3, 1e-9);
}

/* ---- Bad input */

static rm_status_t try_create(const rm_geometry_t *geometry) {
    rm_problem_t *problem;
    const rm_status_t status = rm_problem_create(geometry, &problem);
    rm_problem_destroy(problem);
    return status;
}

static double touching_zero(const double x[3]) {
    return fabs(x[0] - 0.3);
}

static double not_a_number(const double x[3]) {
    return x[0] > 0.5 ? NAN : 1;
}

TEST(a_line_that_misses_its_patch_is_refused) {
    rm_geometry_t *geometry = surface_of(TWO_PATCHES);
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.25), 0);
    draw_plane(geometry, 1, VEC(1, 0, 0, 0.25), LINE);
    FAILS(try_create(geometry), RM_ERROR_ARGUMENT, "line 1, with the tag 2, misses patch 1");
    EXPECT(strstr(rm_geometry_warnings(geometry), "misses patch 1"));
    geometry = surface_of(HOLE);
    draw_circle(geometry, RM_ALL, VEC(0.5, 0.5, 0.1), 0);
    FAILS(try_create(geometry), RM_ERROR_ARGUMENT, "misses every patch");
    const level_fn without_a_line[] = {touching_zero, height};
    for (int k = 0; k < COUNT(without_a_line); k++) {
        geometry = surface_of(SQUARE);
        draw_line(geometry, 0, without_a_line[k], LINE);
        FAILS(try_create(geometry), RM_ERROR_ARGUMENT, "must change sign");
    }
}

TEST(bad_lines_are_refused_with_their_cause) {
    double plane[4] = {1, 0, 0, 0.5};
    rm_geometry_t *geometry = surface_of(SQUARE);
    FAILS(rm_geometry_add_line(NULL, 0, plane_level, plane, 0), RM_ERROR_ARGUMENT, "`geometry` is NULL");
    FAILS(rm_geometry_add_line(geometry, 0, NULL, plane, 0), RM_ERROR_ARGUMENT, "`psi` is NULL");
    FAILS(rm_geometry_add_line(geometry, 1, plane_level, plane, 0), RM_ERROR_ARGUMENT, "no patch 1");
    FAILS(rm_geometry_add_line(geometry, 0, plane_level, plane, -1), RM_ERROR_ARGUMENT, "tag is -1");
    OK(try_create(geometry));
    draw_line(geometry, 0, not_a_number, 0);
    FAILS(try_create(geometry), RM_ERROR_CALLBACK, "the line callback gave");

    geometry = level_geometry(VEC(0, 1, 0, 1, -0.2, 0.3), height);
    FAILS(rm_geometry_add_line(geometry, 0, plane_level, plane, 0), RM_ERROR_UNSUPPORTED, "patch 0 is a level set");
    geometry = surface_of(SQUARE);
    draw_plane(geometry, RM_ALL, plane, 0);
    OK(rm_geometry_add_level_set(geometry, VEC(2, 3, 0, 1, 0, 1), plane_level, (double[4]){0, 0, 1, 0.4}));
    FAILS(try_create(geometry), RM_ERROR_UNSUPPORTED, "patch 1 is a level set");
}
