/* Patches that loops and bounds cut. */
#include "manufactured.h"

#include "base/vec.h"

#include <stdio.h>
#include <stdlib.h>

static rm_geometry_t *square(double half) {
    return spline_geometry(parallelogram(VEC(-half, -half, 0), VEC(2 * half, 0, 0), VEC(0, 2 * half, 0)));
}

static double disc(const double x[3]) {
    return x[0] * x[0] + x[1] * x[1] - 1;
}

static double unit_hole(const double x[3]) {
    return 1 - hypot(x[0], x[1]);
}

static double pinhole(const double x[3]) {
    return 1e-3 - hypot(x[0] - 0.1234, x[1] - 0.05);
}

static double window(const double x[3]) {
    return 0.3 - fmax(fabs(x[0] - 0.1), fabs(x[1]));
}

static double notch(const double x[3]) {
    return 0.02 - hypot(x[0] - 1, x[1] - 0.13);
}

static double diagonal(const double x[3]) {
    return x[0] + x[1];
}

static double along_side(const double x[3]) {
    return x[0] - 1;
}

static double slot(const double x[3]) {
    return 0.2 - fabs(x[0]);
}

static double nowhere(const double x[3]) {
    return 1 + x[2];
}

TEST(bounds_leave_the_right_areas) {
    const struct {
        level_fn first, second;
        double area;
    } cases[] = {{disc, NULL, M_PI},         {pinhole, NULL, 4 - M_PI * 1e-6},
                 {window, NULL, 3.64},       {notch, NULL, 4 - M_PI * 2e-4},
                 {diagonal, diagonal, 2},    {along_side, NULL, 4},
                 {disc, diagonal, M_PI / 2}, {slot, diagonal, 1.6}};
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        rm_geometry_t *geometry = square(1);
        add_bound(geometry, cases[k].first);
        if (cases[k].second)
            add_bound(geometry, cases[k].second);
        NEAR(area_of(geometry), cases[k].area, 3e-8);
    }
}

static rm_status_t add_quadrilateral(rm_geometry_t *geometry, int hole, const double *corners) {
    return rm_geometry_add_loop(geometry, 0, hole, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4), corners, NULL);
}

TEST(loops_may_overlap_leave_the_patch_and_run_either_way) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    const double w = sqrt(0.5);
    OK(rm_geometry_add_loop(geometry, 0, 0, 2, 9, VEC(0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4),
                            VEC(1, 0, 1, -1, 0, -1, -1, -1, -1, 0, -1, 1, 0, 1, 1, 1, 1, 0),
                            VEC(1, w, 1, w, 1, w, 1, w, 1)));
    NEAR(area_of(geometry), M_PI / 4, 1e-8);
    OK(add_quadrilateral(geometry, 1, VEC(0.1, 0.1, 0.3, 0.1, 0.3, 0.3, 0.1, 0.3, 0.1, 0.1)));
    OK(add_quadrilateral(geometry, 1, VEC(0.2, 0.2, 0.2, 0.4, 0.4, 0.4, 0.4, 0.2, 0.2, 0.2)));
    NEAR(area_of(geometry), M_PI / 4 - 0.07, 1e-8);
    FAILS(add_quadrilateral(geometry, 1, VEC(0, 0, 1, 0, 1, 1, 0, 1, 0, 0.1)), RM_ERROR_GEOMETRY, "not closed");
    FAILS(add_quadrilateral(geometry, 1, VEC(0, 0, 1, 0, 0, 1, 0.5, 1, 0, 0)), RM_ERROR_GEOMETRY, "crosses itself");
    FAILS(add_quadrilateral(geometry, 1, VEC(0, 0, 1, 0, NAN, 1, 0, 1, 0, 0)), RM_ERROR_ARGUMENT, "point 2");
    NEAR(area_of(geometry), M_PI / 4 - 0.07, 1e-8);
}

TEST(a_wide_plate_with_a_small_hole_has_kirschs_stresses) {
    rm_geometry_t *geometry = square(60);
    add_bound(geometry, unit_hole);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MIN, VEC(-1, 0, 0)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(1, 0, 0)));
    /* The hole has a thousandth of the energy, so the default tolerance could overlook it. */
    CLOSE(field_at(solve(problem), RM_FIELD_NORMAL_FORCE, VEC(0, 1, 0)).v[0], 3, 6e-2);
    OK(rm_problem_set_tolerance(problem, 1e-5));
    const rm_solution_t *solution = solve(problem);
    CLOSE(field_at(solution, RM_FIELD_NORMAL_FORCE, VEC(0, 1, 0)).v[0], 3, 1e-2);
    CLOSE(field_at(solution, RM_FIELD_NORMAL_FORCE, VEC(1, 0, 0)).v[4], -1, 2e-2);
    ALL_NEAR(field_at(solution, RM_FIELD_POSITION, VEC(0.3, 0.4, 2)).v, VEC(0.6, 0.8, 0), 3, 1e-8);
    FAILS(rm_solution_eval_param(solution, RM_FIELD_POSITION, 0, 1, VEC(0.5, 0.5), (double[3]){0}),
          RM_ERROR_ARGUMENT, "trimmed off");
}

/* Its circles touch the grid lines at the first offsets, and pass them by 1e-10 of a cell. */
TEST(a_clamped_disc_keeps_its_energy_as_the_grid_moves) {
    const double t = 0.1, h = 0.25, exact = M_PI * 12 * 0.91 / (384 * t * t * t) + M_PI * 2.6 * 1.2 / (16 * t);
    for (int k = 0; k < 50; k++) {
        const double special[] = {0, 1e-10, -1e-10, 1e-7, 1e-4};
        const double dx = h * (k < COUNT(special) ? special[k] : random_between(-1, 1)),
                     dy = k < COUNT(special) ? dx : h * random_between(-1, 1);
        describe_case("offset %g, %g", dx, dy);
        rm_geometry_t *geometry =
            spline_geometry(parallelogram(VEC(dx - 1.5, dy - 1.5, 0), VEC(3, 0, 0), VEC(0, 3, 0)));
        add_bound(geometry, disc);
        OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
        rm_problem_t *problem = new_problem(geometry, 1, 0.3, t);
        OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        const rm_solution_t *solution = solve_on(problem, 3, 12, 12);
        CLOSE(energy(solution), exact, 4e-4);
        CLOSE(reaction(solution, 1).v[2], -M_PI, 1e-9);
        release_test_objects();
    }
}

static double round_part(const double x[3]) {
    return pow(x[0] - 0.5, 2) + pow(x[1] - 0.48, 2) - 0.2;
}

static bool in_round_part(double x, double y) {
    return round_part(VEC(x, y, 0)) < 0;
}

static int left_and_right(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = at->x[3 * i] < 0.6 ? 1 : 2;
    return 0;
}

static void expect_optimal_rates(rm_geometry_t *geometry, int spans) {
    add_bound(geometry, round_part);
    OK(rm_geometry_tag_boundary(geometry, left_and_right, NULL));
    rm_problem_t *problem = manufactured_body(geometry);
    manufactured_motion(problem, 1, RM_SUPPORT_CLAMPED);
    manufactured_tractions(problem, 2);
    for (int degree = 2; degree <= 3; degree++) {
        describe_case("degree %d", degree);
        const rm_solution_t *coarse = solve_on(problem, degree, spans, spans),
                            *fine = solve_on(problem, degree, 2 * spans, 2 * spans);
        const errors_t before = manufactured_errors(coarse, in_round_part),
                       after = manufactured_errors(fine, in_round_part);
        /* This error scatters by a factor of 2 with where the boundary's arcs end, so its rate needs a longer
         * base. */
        const errors_t first = manufactured_errors(solve_on(problem, degree, spans / 2, spans / 2), in_round_part);
        BETWEEN(log2(first.u / after.u) / 2, degree + 0.7, degree + 2.5);
        BETWEEN(log2(before.energy / after.energy), degree - 0.2, degree + 0.35);
        BETWEEN(log2(result(coarse, RM_RESULT_FORCE_RESIDUAL) / result(fine, RM_RESULT_FORCE_RESIDUAL)),
                degree - 1.25, degree - 0.75);
    }
}

TEST(a_trimmed_patch_has_the_optimal_rates) {
    expect_optimal_rates(shape_geometry(VEC(0, 1, 0, 1), manufactured_shape), 12);
}

static double manufactured_level(const double x[3]) {
    double on[3];
    manufactured_shape(x[0], x[1], on);
    return (x[2] - on[2]) * exp(x[0] / 2);
}

TEST(a_level_set_has_the_optimal_rates) {
    expect_optimal_rates(level_geometry(VEC(0, 1, 0, 1, -0.5, 0.5), manufactured_level), 6);
}

/* A strip with Poisson's ratio 0 is Timoshenko's beam, whose cubic both meshes hold. */
TEST(trimmed_edges_join_their_neighbours) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t parts[3] = {rectangle(1, 1), parallelogram(VEC(1, 0, 0), VEC(2, 0, 0), VEC(0, 1, 0)),
                               parallelogram(VEC(4, 0, 0), VEC(-3, 0, 0), VEC(0, 1, 0))};
    for (int k = 0; k < 3; k++)
        OK(add_spline(geometry, &parts[k]));
    OK(rm_geometry_add_loop(geometry, 1, 0, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4), VEC(0, 0, 0.35, 0, 0.8, 1, 0, 1, 0, 0),
                            NULL));
    OK(rm_geometry_add_loop(geometry, 2, 0, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4),
                            VEC(0, 0, 2.3 / 3, 0, 1.4 / 3, 1, 0, 1, 0, 0), NULL));
    tag_plane(geometry, 0, 0, 1);
    OK(rm_geometry_tag_side(geometry, 2, RM_SIDE_R_MIN, 2));
    rm_problem_t *problem = new_problem(geometry, 1200, 0, 0.1);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(0, 0, 1)));
    CLOSE(displacement(solve_on(problem, 3, 5, 4), VEC(4, 0.3, 0)).v[2], 64 / 0.3 + 4 / 50.0, 1e-6);
    double joints;
    OK(rm_geometry_survey(geometry, RM_SURVEY_JOINTS, &joints));
    NEAR(joints, 2, 0);
}

static double above_tropic(const double x[3]) {
    return -0.3 + 0.2 * x[0] - x[2];
}

static void sphere_tension(const double x[3], const double n[3], double *force) {
    (void)x;
    vec_copy(VEC(0.2, 0, -1), force);
    project(n, force);
    normalise(force);
    vec_scale(0.5, force, force);
}

/* A thin cap, pulled along its edge as the rest of the sphere would pull it. */
TEST(a_trimmed_sphere_keeps_its_seam_and_its_pole) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t sphere = sphere_zone(1, 0, 2 * M_PI, -M_PI / 2, M_PI / 2);
    OK(add_spline(geometry, &sphere));
    add_bound(geometry, above_tropic);
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    CLOSE(area_of(geometry), 2 * M_PI * (1 + 0.3 / sqrt(1.04)), 1e-9);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.01);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_FORCE, 1, call_value_fn, value_context(sphere_tension, 3)));
    const rm_solution_t *solution = solve_on(problem, 4, 16, 12);
    CLOSE(energy(solution), area_of(geometry) * 0.7 / (4 * 0.01), 1e-4);
    ALL_NEAR(field_at(solution, RM_FIELD_PRINCIPAL_FORCES, VEC(0, 0, 1)).v, VEC(0.5, 0.5), 2, 1e-3);
    ALL_NEAR(field_at(solution, RM_FIELD_PRINCIPAL_FORCES, VEC(0.8, 0, 0.6)).v, VEC(0.5, 0.5), 2, 1e-3);
}

TEST(a_patch_that_falls_apart_needs_a_support_on_each_piece) {
    rm_geometry_t *geometry = square(1);
    add_bound(geometry, slot);
    rm_problem_t *problem = new_problem(geometry, 1200, 0, 0.1);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "2 separate bodies");
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_CLAMPED));
    CLOSE(displacement(solve(problem), VEC(0.2, 0, 0)).v[2], pow(0.8, 4) / 0.8 + 0.64 / 100, 1e-6);
    add_bound(geometry, nowhere);
    FAILS(rm_problem_create(geometry, &problem), RM_ERROR_GEOMETRY, "leave no surface");
}

/* The integral of n_yy round the plane y = 0: a square of 50, with the corner at -x, +z rounded to a radius of 15.
 */
static double force_across_rounded_cube(const rm_solution_t *solution) {
    enum { STEPS = 100 };
    const double corners[5][2] = {{-10, 25}, {25, 25}, {25, -25}, {-25, -25}, {-25, 10}};
    double force = 0;
    for (int i = 0; i < STEPS; i++) {
        const double t = (i + 0.5) / STEPS;
        const double on_arc[3] = {-10 - 15 * cos(t * M_PI / 2), 0, 10 + 15 * sin(t * M_PI / 2)};
        force += field_at(solution, RM_FIELD_NORMAL_FORCE, on_arc).v[4] * 15 * M_PI / 2 / STEPS;
        for (int side = 0; side < 4; side++) {
            const double *a = corners[side], *b = corners[side + 1];
            const double x[3] = {a[0] + t * (b[0] - a[0]), 0, a[1] + t * (b[1] - a[1])};
            force += field_at(solution, RM_FIELD_NORMAL_FORCE, x).v[4] * hypot(b[0] - a[0], b[1] - a[1]) / STEPS;
        }
    }
    return force;
}

TEST(the_rounded_cube_is_one_body_under_pressure) {
    const char *folder = getenv("RMSHELL_GEOMETRY");
    if (!folder || !*folder)
        skip_test();
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/iges/rounded_cube.igs", folder);
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, path));
    OK(rm_geometry_orient_normals(geometry, 1));
    rm_problem_t *problem = new_problem(geometry, 1e5, 0.3, 1);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_add_point_support(problem, VEC(0, 0, -25), RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_point_support(problem, VEC(0, 0, 25), RM_FIX_UX | RM_FIX_UY));
    OK(rm_problem_add_point_support(problem, VEC(25, 0, 0), RM_FIX_UY));
    const rm_solution_t *solution = solve_on(problem, 3, 10, 10);
    NEAR(norm(reaction(solution, RM_ALL).v), 0, 1e-5 * area_of(geometry));
    /* The pressure on the cross-section is carried across its rim. */
    CLOSE(force_across_rounded_cube(solution), 50 * 50 - 15 * 15 * (1 - M_PI / 4), 0.01);
    CLOSE(energy(solve_on(problem, 4, 14, 14)), energy(solution), 3e-3);
}

static double widens_from_a_narrow_root(const double x[3]) {
    return fabs(x[1] - 0.5) - (0.02 + 0.4 * x[0]);
}

/* The root is a twelfth of an element wide. A mesh so coarse may be too stiff there, but no softer than the shell.
 */
TEST(a_short_clamped_trim_edge_is_no_hinge) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    add_bound(geometry, widens_from_a_narrow_root);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(0, 1e-9, 0)));
    /* M^2 / (2 E I) along a beam of the wedge's width, which is 0.04 + 0.8 x. */
    double beam = 0;
    for (int i = 0; i < 1000; i++) {
        const double x = (i + 0.5) / 1000;
        beam += pow(0.84e-9 * (1 - x), 2) / (2 * 0.1 * pow(0.04 + 0.8 * x, 3) / 12) / 1000;
    }
    BETWEEN(energy(solve_on(problem, 4, 2, 2)) / beam, 0.05, 1.3);
}
