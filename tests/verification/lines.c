/* Loads, supports and steps on lines inside a face, against closed forms. A strip with no Poisson's ratio is a
 * Timoshenko beam. */
#include "lines.h"
#include "plates.h"

enum { LINE = 10, OTHER_LINE, THIRD_LINE };

static const double WIDTH = 0.25, THICKNESS = 0.02;

static double beam_bending(void) {
    return pow(THICKNESS, 3) / 12;
}

static double beam_shear(void) {
    return 5.0 / 6 * THICKNESS / 2;
}

static rm_problem_t *cantilever(const rm_geometry_t *geometry) {
    rm_problem_t *problem = new_problem(geometry, 1, 0, THICKNESS);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    return problem;
}

/* Returns the deflection at x under a unit force per width at a, which is not before x. */
static double cantilever_deflection(double x, double a) {
    return x * x * (3 * a - x) / (6 * beam_bending()) + x / beam_shear();
}

TEST(a_straight_line_load_kinks_a_strip_as_a_beam) {
    const double a = 0.6;
    rm_geometry_t *geometry = spline_geometry(rectangle(1, WIDTH));
    draw_plane(geometry, 0, VEC(1, 0, 0, a), LINE);
    rm_problem_t *problem = cantilever(geometry);
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, LINE, VEC(0, 0, 1)));
    const rm_solution_t *automatic = solve_within(problem, 600);
    const rm_solution_t *solutions[2] = {automatic, solve_on(problem, 3, 1, 1)};
    for (int k = 0; k < COUNT(solutions); k++) {
        CLOSE(displacement(solutions[k], VEC(a, 0.1, 0)).v[2], cantilever_deflection(a, a), 1e-8);
        CLOSE(reaction(solutions[k], R_MIN).v[2], -WIDTH, 1e-8);
        NEAR(field_at(solutions[k], RM_FIELD_SHEAR_FORCE, VEC(a - 1e-4, 0.1, 0)).v[0], 1, 1e-6);
        NEAR(field_at(solutions[k], RM_FIELD_SHEAR_FORCE, VEC(a + 1e-4, 0.1, 0)).v[0], 0, 1e-6);
    }
}

/* By Betti's theorem, the tip's mean deflection is the work of the line load on the shape under a load at the tip.
 * Gauss's rules are exact for that cubic, and good to 1e-6 across the tip. */
TEST(a_skew_line_load_bends_a_strip_as_reciprocity_says) {
    const double points[3] = {0.1127016653792583, 0.5, 0.8872983346207417};
    const double weights[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const double slope = 1.2;
    const double length = WIDTH * hypot(1, slope);
    rm_geometry_t *geometry = spline_geometry(rectangle(1, WIDTH));
    draw_plane(geometry, RM_ALL, VEC(1, -slope, 0, 0.3), LINE);
    rm_problem_t *problem = cantilever(geometry);
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, LINE, VEC(0, 0, 1)));
    const rm_solution_t *solution = solve_within(problem, 2500);
    double expected = 0;
    double mean = 0;
    for (int q = 0; q < 3; q++) {
        expected += weights[q] * length * cantilever_deflection(0.3 + slope * WIDTH * points[q], 1) / WIDTH;
        mean += weights[q] * displacement(solution, VEC(1, WIDTH * points[q], 0)).v[2];
    }
    CLOSE(mean, expected, 1e-5);
    CLOSE(reaction(solution, R_MIN).v[2], -length, 1e-8);
}

/* The line passes through two corners. A unit load per length on it has the Fourier coefficients 2 sqrt(2) on the
 * waves with m = n, and none on the others. */
TEST(a_load_on_a_plates_diagonal_has_naviers_energy) {
    const double thickness = 0.05;
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    draw_plane(geometry, 0, VEC(1, -1, 0, 0), LINE);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, thickness);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, LINE, VEC(0, 0, 1)));
    const double bending = pow(M_PI, 4) / 90 / (4 * pow(M_PI, 4) * plate_bending(thickness));
    const double shear = M_PI * M_PI / 6 / (2 * M_PI * M_PI * plate_shear(thickness));
    CLOSE(energy(solve_within(problem, 3000)), bending + shear, 1e-4);
}

static int moment_about_tangent(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < 3 * at->count; i++)
        values[i] = at->tangent[i];
    return 0;
}

/* The co-normal is along x, and so the tangent along -y. If each side had its own, the halves would cancel. */
TEST(a_callback_sees_one_triad_on_both_sides_of_a_line) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, WIDTH));
    draw_plane(geometry, 0, VEC(1, 0, 0, 0.6), LINE);
    rm_problem_t *problem = cantilever(geometry);
    OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_MOMENT, LINE, moment_about_tangent, NULL));
    CLOSE(field_at(solve(problem), RM_FIELD_ROTATION, VEC(1, 0, 0)).v[1], -0.6 / beam_bending(), 1e-8);
}

TEST(nafems_r0031_1_as_one_patch_with_three_lines) {
    const double thicknesses[] = {0.1, 0.1, 0.1, 0.4, 0.1, 0.1, 0.1};
    rm_ply_t plies[COUNT(thicknesses)];
    for (int k = 0; k < COUNT(plies); k++)
        plies[k] = (rm_ply_t){thicknesses[k], k % 2 == 0 ? 0 : 90, 100e3, 5e3, 0.4, 3e3, 2e3, 2e3, 0, 0, 0};
    rm_geometry_t *geometry = spline_geometry(rectangle(50, 10));
    draw_plane(geometry, 0, VEC(1, 0, 0, 10), LINE);
    draw_plane(geometry, 0, VEC(1, 0, 0, 40), OTHER_LINE);
    draw_plane(geometry, 0, VEC(1, 0, 0, 25), THIRD_LINE);
    rm_problem_t *problem = new_problem(geometry, 1, 0, 1);
    OK(rm_problem_set_laminate(problem, 0, COUNT(plies), plies));
    OK(rm_problem_add_support(problem, LINE, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, OTHER_LINE, RM_FIX_UZ));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, THIRD_LINE, VEC(0, 0, -10)));
    const rm_solution_t *solution = solve_within(problem, 2000);
    double stresses[5];
    CLOSE(displacement(solution, VEC(25, 5, 0)).v[2], -1.06, 5e-3);
    OK(rm_solution_eval_ply(solution, 0, -1, 1, VEC(25, 5, 0), stresses));
    CLOSE(stresses[0], 684, 5e-3);
    OK(rm_solution_eval_ply(solution, 0, 1, 1, VEC(21, 5, 0), stresses));
    CLOSE(stresses[3], -4.1, 1.5e-2);
    CLOSE(reaction(solution, OTHER_LINE).v[2], 50, 1e-8);
}

/* ---- Steps in thickness */

static const double STEP[4] = {0.8, -0.6, 0, 0.2};

static double across_step(const double x[3]) {
    return STEP[0] * x[0] + STEP[1] * x[1] - STEP[3];
}

static void stepped_thickness(const double x[3], const double normal[3], double *thickness) {
    (void)normal;
    *thickness = across_step(x) < 0 ? 2 * THICKNESS : THICKNESS;
}

/* That of the moment tensor mu (x) mu, where mu is the step's normal. */
static int edge_moment(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < at->count; i++) {
        const double share = STEP[0] * at->conormal[3 * i] + STEP[1] * at->conormal[3 * i + 1];
        values[3 * i] = -share * STEP[1];
        values[3 * i + 1] = share * STEP[0];
    }
    return 0;
}

/* The moment is the same everywhere, and the curvature jumps eightfold. The thick side has 0.625 of the area. */
TEST(a_skew_thickness_step_is_exact_in_pure_bending) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    draw_plane(geometry, 0, STEP, 0);
    rm_problem_t *problem = new_problem(geometry, 1, 0, THICKNESS);
    OK(rm_problem_set_thickness_fn(problem, 0, call_value_fn, value_context(stepped_thickness, 1)));
    OK(rm_problem_allow_rigid_motion(problem, 1));
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_MOMENT, tag, edge_moment, NULL));
    const rm_solution_t *automatic = solve_within(problem, 2000);
    const rm_solution_t *solutions[2] = {automatic, solve_on(problem, 2, 3, 4)};
    for (int k = 0; k < COUNT(solutions); k++) {
        CLOSE(energy(solutions[k]), (0.625 / 8 + 0.375) / (2 * beam_bending()), 1e-7);
        const double stress = 6 / (THICKNESS * THICKNESS);
        CLOSE(field_at(solutions[k], RM_FIELD_VON_MISES_TOP, VEC(0.55 + 1e-4, 0.4, 0)).v[0], stress, 1e-5);
        CLOSE(field_at(solutions[k], RM_FIELD_VON_MISES_TOP, VEC(0.55 - 1e-4, 0.4, 0)).v[0], stress / 4, 1e-5);
    }
}

static void wavy_stepped_thickness(const double x[3], const double normal[3], double *thickness) {
    stepped_thickness(x, normal, thickness);
    *thickness *= 4 + sin(3 * x[0] + x[1]);
}

/* The reference has a whole patch on each side of the step. */
TEST(a_skew_step_in_a_varying_thickness_gives_what_two_patches_do) {
    rm_geometry_t *one = spline_geometry(rectangle(1, 0.5));
    draw_plane(one, 0, STEP, 0);
    rm_geometry_t *two = new_geometry();
    for (int k = 0; k < 2; k++) {
        spline_t half = rectangle(1, 0.5);
        half.points[1 - k][0] = 0.25;
        half.points[3 - k][0] = 0.625;
        OK(add_spline(two, &half));
    }
    OK(rm_geometry_tag_side(two, 0, RM_SIDE_R_MIN, R_MIN));
    rm_problem_t *problems[2] = {cantilever(one), cantilever(two)};
    for (int k = 0; k < 2; k++) {
        OK(rm_problem_set_thickness_fn(problems[k], RM_ALL, call_value_fn,
                                       value_context(wavy_stepped_thickness, 1)));
        OK(rm_problem_add_load(problems[k], RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, 1)));
    }
    const rm_solution_t *solution = solve_within(problems[0], 4000);
    CLOSE(energy(solution), energy(solve_on(problems[1], 5, 8, 8)), 1e-3);
    for (int side = -1; side <= 1; side += 2) {
        const double x[3] = {0.4 + side * 1e-4, 0.2, 0};
        double thickness;
        wavy_stepped_thickness(x, NULL, &thickness);
        CLOSE(field_at(solution, RM_FIELD_THICKNESS, x).v[0], thickness, 1e-5);
    }
}

/* ---- Circles on a clamped disc of radius 1, which is trimmed from a square */

static const double RING = 0.4;

static double outside_disc(const double x[3]) {
    return x[0] * x[0] + x[1] * x[1] - 1;
}

static rm_problem_t *disc_with_ring(double thickness) {
    rm_geometry_t *geometry = new_geometry();
    add_flat(geometry, VEC(-1.1, -1.1, 0), VEC(2.2, 0, 0), VEC(0, 2.2, 0));
    add_bound(geometry, outside_disc);
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    draw_circle(geometry, 0, VEC(0, 0, RING), LINE);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, thickness);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    return problem;
}

static void pressure_inside_ring(const double x[3], const double normal[3], double *pressure) {
    (void)normal;
    *pressure = hypot(x[0], x[1]) < RING ? 1 : 0;
}

/* A given mesh asks callbacks only at its Gauss points, so there the line alone makes the load right. */
TEST(a_circular_load_patch_deflects_a_disc_as_mindlins_theory_says) {
    const double thickness = 0.1;
    const double b2 = RING * RING;
    const double expected = b2 * (1 + b2 * log(RING) - 0.75 * b2) / (16 * plate_bending(thickness)) +
                            b2 * (1 - 2 * log(RING)) / (4 * plate_shear(thickness));
    rm_problem_t *problem = disc_with_ring(thickness);
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, 0, call_value_fn, value_context(pressure_inside_ring, 1)));
    CLOSE(displacement(solve_within(problem, 2500), VEC(0, 0, 0)).v[2], expected, 1e-4);
    CLOSE(reaction(solve_on(problem, 3, 5, 5), 1).v[2], -M_PI * b2, 1e-7);
}

/* The ring's force undoes the deflection that the pressure would give it, or what the springs leave of that. */
TEST(a_ring_of_supports_or_springs_carries_its_share_of_a_pressure) {
    const double thickness = 0.1;
    const double b2 = RING * RING;
    const double unsupported =
        pow(1 - b2, 2) / (64 * plate_bending(thickness)) + (1 - b2) / (4 * plate_shear(thickness));
    const double compliance = (2 * b2 * log(RING) + (1 - b2 * b2) / 2) / (8 * M_PI * plate_bending(thickness)) -
                              log(RING) / (2 * M_PI * plate_shear(thickness));
    rm_problem_t *problem = disc_with_ring(thickness);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 0, VEC(1)));
    OK(rm_problem_add_edge_spring(problem, LINE, RM_FIX_UZ, 1 / (2 * M_PI * RING * compliance)));
    CLOSE(reaction(solve_within(problem, 3000), LINE).v[2], -unsupported / (2 * compliance), 2e-3);
    OK(rm_problem_add_motion(problem, LINE, RM_FIX_U_NORMAL, VEC(0, 0, unsupported / 4, 0, 0, 0)));
    CLOSE(reaction(solve_within(problem, 6000), LINE).v[2], -0.75 * unsupported / compliance, 2e-3);
}

/* ---- Modes */

/* Two equal spans have the lowest modes of one. The skew line must change nothing. */
TEST(a_line_support_halves_a_strip_in_vibration_and_buckling) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, WIDTH));
    draw_plane(geometry, 0, VEC(1, 0, 0, 1), LINE);
    draw_plane(geometry, 0, VEC(1, 2, 0, 0.7), 0);
    rm_problem_t *problem = new_problem(geometry, 1, 0, THICKNESS);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, LINE, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_support(problem, R_MAX, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(-1, 0, 0)));
    const double euler = M_PI * M_PI * beam_bending();
    const double critical = euler / (1 + euler / beam_shear());
    CLOSE(buckle(problem, 1).value[0], critical, 1e-5);
    const double mass = THICKNESS + M_PI * M_PI * beam_bending();
    CLOSE(vibrate(problem, 1).value[0], sqrt(critical / mass) / 2, 1e-5);
}
