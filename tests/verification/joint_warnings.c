/* Warnings of gaps, crossings, overlaps and opposite normals, and the sound joints that look like them. */
#include "shells.h"

#include "base/vec.h"

#include <stdlib.h>
#include <string.h>

enum { HELD = 1 };

static const double STEEL = 210e3;

static void put(rm_geometry_t *geometry, spline_t spline) {
    OK(add_spline(geometry, &spline));
}

static rm_geometry_t *pair_of(spline_t first, spline_t second) {
    rm_geometry_t *geometry = new_geometry();
    put(geometry, first);
    put(geometry, second);
    return geometry;
}

static int lines_with(const char *text, const char *heading) {
    int count = 0;
    for (const char *at = strstr(text, heading); at; at = strstr(at + 1, heading))
        count++;
    return count;
}

/* The text is that many lines, all under one heading. */
static void expect_only(const char *text, const char *heading, int count) {
    if (lines_with(text, heading) != count || lines_with(text, "\n") + (*text != 0) != count)
        fail_test(__FILE__, __LINE__, "expected %d of \"%s\" in \"%s\"", count, heading, text);
}

static void read_place(const char *text, double x[3]) {
    const char *before = strchr(text, '(');
    EXPECT(before);
    for (int k = 0; k < 3; k++) {
        char *end;
        x[k] = strtod(before + 1, &end);
        before = end;
    }
}

/* With every body on a foundation, so that any geometry solves. */
static rm_problem_t *bedded(const rm_geometry_t *geometry, double thickness) {
    rm_problem_t *problem = new_problem(geometry, STEEL, 0.3, thickness);
    OK(rm_problem_add_foundation(problem, RM_ALL, 1e3, 1e3));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -1e-6)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    return problem;
}

static const char *warnings_at(const rm_geometry_t *geometry, double thickness) {
    return rm_solution_warnings(solve(bedded(geometry, thickness)));
}

static spline_t rib(const double from[3], const double along[3], double height) {
    return parallelogram(from, along, VEC(0, 0, height));
}

/* ---- Sound joints */

TEST(sound_joints_get_no_warning) {
    const spline_t plate = parallelogram(VEC(-1, 0, 1), VEC(2, 0, 0), VEC(0, 1, 0));
    const spline_t others[] = {
        rib(VEC(0.3, 0, 1), VEC(0, 1, 0), 0.2),                      /* a T */
        rib(VEC(1, 0, 1), VEC(0, 1, 0), 0.2),                        /* an L */
        rib(VEC(-0.6, 0.2, 1), VEC(1, 0.5, 0), 0.2),                 /* askew, and ending inside */
        rib(VEC(0.3, 0, 1), VEC(0, 1, 0), 0.015),                    /* lower than the thickness */
        rib(VEC(0.99, 0, 1), VEC(0, 1, 0), 0.2),                     /* within the thickness of the edge */
        rib(VEC(0.3, 0, 1 - 4e-4), VEC(0, 1, 0), 0.2),               /* through it by less than the tolerance */
        parallelogram(VEC(1, 0, 1), VEC(-1, 0, 0.05), VEC(0, 1, 0)), /* a sharp trailing edge */
        parallelogram(VEC(1, 0, 1), VEC(1, 0, 0), VEC(0, 1, 0)),     /* going straight on */
        cylinder(1, 0, 0.3, 0, 1),                                   /* tangent, from the inside */
        cylinder(1, 0, 1.5, 0.2, 0.7)};
    for (int k = 0; k < COUNT(others); k++) {
        describe_case("case %d", k);
        expect_only(warnings_at(pair_of(plate, others[k]), 0.02), "gap", 0);
    }
}

static void gentle_ramp(double r, double s, double x[3]) {
    vec_copy(VEC(1 + r, s, 0.05 * r * r), x);
}

/* Their free edges run side by side within the thickness for thirty thicknesses. */
TEST(edges_that_leave_a_tangent_joint_are_sound) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    OK(add_shape(geometry, VEC(0, 1, 0, 1), gentle_ramp));
    expect_only(warnings_at(geometry, 0.02), "gap", 0);
}

/* ---- Crossings */

TEST(ribs_that_cross_are_warned_of_until_one_is_split) {
    for (int split = 0; split < 2; split++) {
        rm_geometry_t *geometry = pair_of(rectangle(1, 1), rib(VEC(0.3, 0, 0), VEC(0, 1, 0), 0.05));
        put(geometry, rib(VEC(0, 0.6, 0), VEC(split ? 0.3 : 1, 0, 0), 0.05));
        if (split)
            put(geometry, rib(VEC(0.3, 0.6, 0), VEC(0.7, 0, 0), 0.05));
        expect_only(rm_geometry_warnings(geometry), "crossing patches: patches 1 and 2", !split);
        expect_only(warnings_at(geometry, 0.004), "crossing patches", !split);
        if (split)
            continue;
        double x[3];
        read_place(rm_geometry_warnings(geometry), x);
        ALL_NEAR(x, VEC(0.3, 0.6, 0.025), 2, 1e-5);
        BETWEEN(x[2], 0, 0.05);
    }
}

TEST(any_plane_through_a_tube_crosses_it) {
    for (int k = 0; k < 60; k++) {
        const double angle = random_between(0, 2 * M_PI);
        const double size = pow(10, random_between(-1.3, 0.5));
        const double through[3] = {sin(angle), random_between(0.5, 2.5), cos(angle)};
        double normal[3] = {random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)};
        double edges[2][3];
        double corner[3];
        normalise(normal);
        complete_triad(normal, edges[0], edges[1]);
        vec_copy(through, corner);
        for (int d = 0; d < 2; d++) {
            vec_scale(size, edges[d], edges[d]);
            vec_add(-random_between(0.15, 0.85), edges[d], corner);
        }
        describe_case("case %d", k);
        const char *text = rm_geometry_warnings(
            pair_of(cylinder(1, 0, 2 * M_PI, 0, 3), parallelogram(corner, edges[0], edges[1])));
        expect_only(text, "crossing patches", 1);
        double x[3];
        read_place(text, x);
        NEAR(hypot(x[0], x[2]), 1, 1e-3);
        NEAR(dot(x, normal), dot(through, normal), 1e-3);
    }
}

static void cut_square_hole(rm_geometry_t *geometry, int patch, double low, double high) {
    OK(rm_geometry_add_loop(geometry, patch, 1, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4),
                            VEC(low, low, high, low, high, high, low, high, low, low), NULL));
}

TEST(only_what_trimming_leaves_can_cross_or_overlap) {
    for (int wide = 0; wide < 2; wide++) {
        const double half = wide ? 0.3 : 0.15;
        const spline_t upright = rib(VEC(0.5 - half, 0.5, -0.2), VEC(2 * half, 0, 0), 0.4);
        const spline_t flat = parallelogram(VEC(0.5 - half, 0.4, 0), VEC(2 * half, 0, 0), VEC(0, 0.2, 0));
        for (int lying = 0; lying < 2; lying++) {
            describe_case("wide %d, lying %d", wide, lying);
            rm_geometry_t *geometry = pair_of(rectangle(1, 1), lying ? flat : upright);
            cut_square_hole(geometry, 0, 0.25, 0.75);
            expect_only(rm_geometry_warnings(geometry), lying ? "overlapping patches" : "crossing patches", wide);
        }
    }
}

TEST(many_findings_are_counted) {
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < 6; k++) {
        put(geometry, rib(VEC(k + 1, 0, 0), VEC(0, 7, 0), 1));
        put(geometry, rib(VEC(0, k + 1, 0), VEC(7, 0, 0), 1));
    }
    expect_only(rm_geometry_warnings(geometry), "crossing patches", 9);
    EXPECT(strstr(rm_geometry_warnings(geometry), "28 more"));
}

/* ---- Overlaps */

TEST(patches_that_lie_on_each_other_are_warned_of) {
    const spline_t tube = cylinder(1, 0, 2, 0, 3);
    const spline_t others[] = {tube,
                               swapped(&tube),
                               cylinder(1, 0.7, 0.8, 1, 1.2),
                               cylinder(1, 1.98, 3, 0, 3),
                               cylinder(1, 1.8, 3, 2.8, 4),
                               cylinder(1.0005, 0.5, 1.5, -1, 4)};
    for (int k = 0; k < COUNT(others); k++) {
        describe_case("case %d", k);
        const char *text = rm_geometry_warnings(pair_of(tube, others[k]));
        expect_only(text, "overlapping patches: patches 0 and 1", 1);
        double x[3];
        read_place(text, x);
        NEAR(hypot(x[0], x[2]), 1, 1e-3);
        BETWEEN(atan2(x[0], x[2]), 0, 2);
        BETWEEN(x[1], 0, 3);
    }
}

static double unit_ball(const double x[3]) {
    return dot(x, x) - 1;
}

TEST(a_level_set_crosses_and_overlaps_too) {
    const struct {
        spline_t other;
        const char *heading;
        int count;
    } cases[] = {{parallelogram(VEC(0.1, 0.1, 0.5), VEC(1, 0, 0), VEC(0, 1, 0)), "crossing patches", 1},
                 {sphere_zone(1, 0.3, 0.8, 0.3, 0.7), "overlapping patches", 1},
                 {parallelogram(VEC(0.1, 0.1, 0.5), VEC(0.4, 0, 0), VEC(0, 0.4, 0)), "patches", 0}};
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        rm_geometry_t *geometry = level_geometry(VEC(0, 1.2, 0, 1.2, 0, 1.2), unit_ball);
        put(geometry, cases[k].other);
        expect_only(rm_geometry_warnings(geometry), cases[k].heading, cases[k].count);
    }
}

/* ---- Gaps */

static double advised_tolerance(const char *text) {
    const char *words = "rm_geometry_set_joint_tolerance with ";
    EXPECT(strstr(text, words));
    return strtod(strstr(text, words) + strlen(words), NULL);
}

/* An I beam whose web ends at the faces of its flanges. */
static rm_geometry_t *gapped_beam(double width) {
    rm_geometry_t *geometry = new_geometry();
    put(geometry, rib(VEC(0, 0, -245), VEC(4000, 0, 0), 490));
    for (int side = -1; side <= 1; side += 2)
        put(geometry, parallelogram(VEC(0, -width / 2, 250 * side), VEC(4000, 0, 0), VEC(0, width, 0)));
    tag_plane(geometry, 0, 0, HELD);
    return geometry;
}

TEST(the_tolerance_in_a_warning_closes_the_gap) {
    const double t = 10;
    const double length = 4000;
    const double weight = 1e-3;
    rm_geometry_t *geometry = gapped_beam(200);
    const char *text = warnings_at(geometry, t);
    expect_only(text, "gap: a free edge of patch 0", 2);
    expect_only(warnings_at(geometry, 4.9), "gap", 0);
    OK(rm_geometry_set_joint_tolerance(geometry, advised_tolerance(text)));
    rm_problem_t *problem = new_problem(geometry, STEEL, 0.3, t);
    OK(rm_problem_add_support(problem, HELD, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -weight)));
    const rm_solution_t *solution = solve_on(problem, 3, 8, 2);
    expect_only(rm_solution_warnings(solution), "gap", 0);
    /* Timoshenko's cantilever, with the web as its shear area. */
    const double load = weight * (490 + 2 * 200);
    const double inertia = t * pow(490, 3) / 12 + 2 * 200 * t * 250 * 250;
    const double sag =
        load * pow(length, 4) / (8 * STEEL * inertia) + load * length * length / (2 * STEEL / 2.6 * 490 * t);
    CLOSE(displacement(solution, VEC(length, 0, 0)).v[2], -sag, 0.01);
}

TEST(a_gap_that_no_tolerance_closes_says_so) {
    const char *text = warnings_at(gapped_beam(60), 10);
    expect_only(text, "no joint tolerance joins it", 2);
}

static void split_washer(double r, double s, double x[3]) {
    vec_copy(VEC(s * cos(r), s * sin(r), 0), x);
}

TEST(gaps_of_every_kind_are_found_and_closed) {
    const spline_t plate = rectangle(2, 1);
    rm_geometry_t *geometries[] = {
        pair_of(plate, parallelogram(VEC(2.004, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0))),   /* a butt joint */
        pair_of(plate, parallelogram(VEC(2.004, 0.8, 0), VEC(1, 0, 0), VEC(0, 1, 0))), /* along a part */
        pair_of(plate, rib(VEC(0.5, 0.3, 0.009), VEC(0.2, 0.1, 0), 0.3)),              /* a short rib */
        pair_of(plate, rib(VEC(0, 0.5, 0), VEC(2, 0, 0.002), 0.3)),                    /* a joint that comes open */
        spline_geometry(cylinder(1, 0, 2 * M_PI - 0.004, 0, 2)),                       /* a seam */
        shape_geometry(VEC(0, 2 * M_PI - 0.004, 0.8, 1.4), split_washer)};
    for (int k = 0; k < COUNT(geometries); k++) {
        describe_case("case %d", k);
        const char *text = warnings_at(geometries[k], 0.01);
        expect_only(text, "gap", 1);
        OK(rm_geometry_set_joint_tolerance(geometries[k], advised_tolerance(text)));
        expect_only(warnings_at(geometries[k], 0.01), "gap", 0);
    }
}

static void thick_at_the_far_end(const double x[3], const double normal[3], double *thickness) {
    (void)normal;
    *thickness = 0.001 + 0.009 * x[1];
}

TEST(a_gap_is_held_against_the_thickness_at_its_place) {
    for (int far = 0; far < 2; far++) {
        rm_problem_t *problem =
            bedded(pair_of(rectangle(2, 1), rib(VEC(0.5, 0.1 + 0.8 * far, 0.005), VEC(1, 0, 0), 0.3)), 1);
        OK(rm_problem_set_thickness_fn(problem, RM_ALL, call_value_fn, value_context(thick_at_the_far_end, 1)));
        expect_only(rm_solution_warnings(solve(problem)), "gap", far);
    }
}

static double level_floor(const double x[3]) {
    return x[2] - 0.013;
}

TEST(a_rib_on_a_level_set_is_a_gap) {
    rm_geometry_t *geometry = level_geometry(VEC(0, 1, 0, 1, -0.1, 0.1), level_floor);
    put(geometry, rib(VEC(0.2, 0.5, 0.013), VEC(0.6, 0, 0), 0.3));
    rm_problem_t *problem = bedded(geometry, 0.01);
    OK(rm_problem_set_mesh_size(problem, 2, 0.3));
    expect_only(rm_solution_warnings(solve(problem)), "a level set is joined to nothing", 1);
}

/* ---- Opposite normals */

static rm_geometry_t *opposed_plates(void) {
    return pair_of(rectangle(1, 1), parallelogram(VEC(1, 0, 0), VEC(0, 1, 0), VEC(1, 0, 0)));
}

static void expect_opposite_normals(rm_problem_t *problem, int count) {
    expect_only(rm_solution_warnings(solve(problem)), "opposite normals", count);
}

static void upward_pressure(const double x[3], const double normal[3], double *pressure) {
    (void)x;
    *pressure = 1e-6 * normal[2];
}

TEST(a_pressure_on_opposite_normals_is_warned_of_unless_its_signs_make_up_for_them) {
    rm_geometry_t *geometry = opposed_plates();
    rm_problem_t *problem = bedded(geometry, 0.01);
    expect_opposite_normals(problem, 0);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 0, VEC(1e-6)));
    expect_opposite_normals(problem, 0);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 1, VEC(-1e-6)));
    expect_opposite_normals(problem, 0);
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn, value_context(upward_pressure, 1)));
    expect_opposite_normals(problem, 0);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-5)));
    expect_opposite_normals(problem, 1);
    OK(rm_geometry_orient_normals(geometry, 1));
    problem = bedded(geometry, 0.01);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-5)));
    expect_opposite_normals(problem, 0);
}

TEST(a_temperature_minds_the_normals_only_in_its_gradient) {
    for (int gradient = 0; gradient < 2; gradient++) {
        rm_problem_t *problem = bedded(opposed_plates(), 0.01);
        OK(rm_problem_set_expansion(problem, RM_ALL, 1e-9));
        OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(1, gradient)));
        expect_opposite_normals(problem, gradient);
    }
}

TEST(only_the_skin_has_a_right_side_where_a_rib_meets_it) {
    for (int k = 0; k < 4; k++) {
        describe_case("case %d", k);
        const spline_t web = rib(VEC(1, 0, 0), VEC(0, 1, 0), 0.3);
        const bool opposed = k >= 2;
        rm_geometry_t *geometry =
            opposed ? opposed_plates()
                    : pair_of(rectangle(1, 1), parallelogram(VEC(1, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0)));
        put(geometry, k % 2 ? swapped(&web) : web);
        rm_problem_t *problem = bedded(geometry, 0.01);
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-6)));
        expect_opposite_normals(problem, opposed);
    }
}

/* Turning a laminate over reverses its plies and the signs of their angles. */
TEST(a_laminate_minds_the_normals_if_turning_it_over_changes_it) {
    const struct {
        double angles[2][3];
        int warnings;
    } cases[] = {{{{0, 90, 0}, {0, 90, 0}}, 0},     {{{0, 0, 90}, {0, 0, 90}}, 1},
                 {{{0, 0, 90}, {90, 0, 0}}, 0},     {{{30, 0, 30}, {30, 0, 30}}, 1},
                 {{{30, 0, 30}, {-30, 0, -30}}, 0}, {{{45, 0, -45}, {45, 0, -45}}, 0}};
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        rm_problem_t *problem = bedded(opposed_plates(), 0.01);
        for (int patch = 0; patch < 2; patch++) {
            rm_ply_t plies[3];
            for (int i = 0; i < 3; i++)
                plies[i] = (rm_ply_t){0.003, cases[k].angles[patch][i], 140e3, 10e3, 0.3, 5e3, 5e3, 3e3, 1, 0, 0};
            OK(rm_problem_set_laminate(problem, patch, 3, plies));
        }
        expect_opposite_normals(problem, cases[k].warnings);
    }
}
