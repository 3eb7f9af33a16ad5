/* Thicknesses, fibre directions and temperatures whose callbacks jump or peak, in solves to the default tolerance.
 * The shell is a strip with no Poisson's ratio, so that beam theory is exact. */
#include "shells.h"

#include <string.h>

static const double YOUNG = 2.1e11, WIDTH = 0.1, TOLERANCE = 1e-3;
enum { ROOT = 1, TIP };

static rm_solution_t *solve_to_tolerance(rm_problem_t *problem) {
    rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    return solution;
}

static rm_geometry_t *whole_strip(void) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t strip = rectangle(1, WIDTH);
    OK(add_spline(geometry, &strip));
    return geometry;
}

/* Cut from a larger patch, whose lines of constant r lean along x by `lean` over the strip's width. */
static rm_geometry_t *trimmed_strip(double lean) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t around = parallelogram(VEC(-0.2, -WIDTH / 2, 0), VEC(1.3, 0, 0), VEC(2 * lean, 2 * WIDTH, 0));
    OK(add_spline(geometry, &around));
    double corners[5][2] = {{0, 0.25}, {1, 0.25}, {1, 0.75}, {0, 0.75}, {0, 0.25}};
    for (int i = 0; i < 5; i++)
        corners[i][0] = (corners[i][0] + 0.2 - 2 * lean * corners[i][1]) / 1.3;
    OK(rm_geometry_add_loop(geometry, 0, 0, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4), corners[0], NULL));
    return geometry;
}

static double height(const double x[3]) {
    return x[2];
}

static rm_problem_t *cantilever(rm_geometry_t *geometry) {
    tag_plane(geometry, 0, 0, ROOT);
    tag_plane(geometry, 0, 1, TIP);
    rm_problem_t *problem = new_problem(geometry, YOUNG, 0, 0.01);
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    return problem;
}

/* ---- Thickness */

typedef struct {
    double (*shape)(double t);
    double thickness;
    int axis; /* along which it varies */
} profile_t;

static int profile_thickness(void *context, const rm_points_t *at, double *values) {
    const profile_t *profile = context;
    for (int i = 0; i < at->count; i++)
        values[i] = profile->thickness * profile->shape(at->x[3 * i + profile->axis]);
    return 0;
}

static double step(double x) {
    return x < 0.37 ? 2 : 1;
}

static double groove(double x) {
    return fabs(x - 0.413) < 0.005 ? 0.5 : 1;
}

static double smooth_groove(double x) {
    return 1 - 0.5 * exp(-pow((x - 0.413) / 0.004, 2));
}

static double stripes(double x) {
    return fmod(floor(50 * x), 2) == 0 ? 1 : 1.1;
}

static rm_problem_t *bent_strip(rm_geometry_t *geometry, profile_t *profile) {
    rm_problem_t *problem = cantilever(geometry);
    OK(rm_problem_set_thickness_fn(problem, RM_ALL, profile_thickness, profile));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, TIP, VEC(0, 0, 1)));
    return problem;
}

static double beam_energy(const profile_t *profile) {
    enum { STEPS = 20000 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double x = (i + 0.5) / STEPS;
        const double t = profile->thickness * profile->shape(x);
        sum += 12 * (1 - x) * (1 - x) / (YOUNG * t * t * t) + 12 / (5 * YOUNG * t);
    }
    return WIDTH * sum / (2 * STEPS);
}

static void check_jumps(rm_geometry_t *geometry, profile_t profile) {
    const rm_solution_t *solution = solve_to_tolerance(bent_strip(geometry, &profile));
    CLOSE(energy(solution), beam_energy(&profile), 1e-6);
    static const double places[] = {0.35, 0.368, 0.372, 0.407, 0.409};
    for (int k = 0; k < COUNT(places); k++) {
        const double x = places[k];
        const double t = profile.thickness * profile.shape(x);
        CLOSE(field_at(solution, RM_FIELD_VON_MISES_TOP, VEC(x, 0.05, 0)).v[0], 6 * (1 - x) / (t * t), 1e-5);
    }
}

TEST(a_step_in_thickness_has_exact_stresses_on_both_sides) {
    check_jumps(whole_strip(), (profile_t){step, 0.01, 0});
    check_jumps(whole_strip(), (profile_t){step, 1e-4, 0});
    check_jumps(trimmed_strip(0), (profile_t){step, 0.01, 0});
}

TEST(a_narrow_groove_is_found) {
    check_jumps(whole_strip(), (profile_t){groove, 0.01, 0});
}

TEST(a_narrow_smooth_groove_is_resolved) {
    profile_t profile = {smooth_groove, 0.01, 0};
    CLOSE(energy(solve_to_tolerance(bent_strip(whole_strip(), &profile))), beam_energy(&profile), TOLERANCE);
}

static double step_across(double y) {
    return y < 0.037 ? 2 : 1;
}

TEST(locking_free_forces_jump_with_the_thickness) {
    profile_t profile = {step_across, 1e-4, 1};
    rm_problem_t *problem = cantilever(whole_strip());
    OK(rm_problem_set_locking_free(problem, 1));
    OK(rm_problem_set_thickness_fn(problem, RM_ALL, profile_thickness, &profile));
    OK(rm_problem_add_motion(problem, TIP, RM_FIX_UX, VEC(1e-4, 0, 0, 0, 0, 0)));
    const rm_solution_t *solution = solve_to_tolerance(problem);
    CLOSE(field_at(solution, RM_FIELD_VON_MISES_TOP, VEC(0.5, 0.0369, 0)).v[0], 1e-4 * YOUNG, 1e-6);
    CLOSE(field_at(solution, RM_FIELD_VON_MISES_TOP, VEC(0.5, 0.0371, 0)).v[0], 1e-4 * YOUNG, 1e-6);
}

static const rm_solution_t *check_unmet(rm_geometry_t *geometry, profile_t profile) {
    rm_problem_t *problem = bent_strip(geometry, &profile);
    OK(rm_problem_set_size_limit(problem, 2500));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_SIZE_LIMIT);
    CLOSE(energy(solution), beam_energy(&profile), 2 * result(solution, RM_RESULT_ERROR_ESTIMATE));
    return solution;
}

TEST(a_skew_step_in_thickness_counts_in_the_estimate_and_is_named) {
    const rm_solution_t *solution = check_unmet(trimmed_strip(0.03), (profile_t){step, 0.01, 0});
    EXPECT(strstr(rm_solution_warnings(solution), "thickness callback changes sharply"));
}

TEST(more_steps_than_get_lines_count_in_the_estimate_and_are_named) {
    const rm_solution_t *solution = check_unmet(whole_strip(), (profile_t){stripes, 0.01, 0});
    EXPECT(result(solution, RM_RESULT_UNKNOWNS) <= 2500);
    EXPECT(strstr(rm_solution_warnings(solution), "thickness callback changes sharply"));
}

TEST(a_groove_in_a_level_set_counts_in_the_estimate) {
    check_unmet(level_geometry(VEC(0, 1, 0, WIDTH, -0.05, 0.07), height), (profile_t){groove, 0.01, 0});
}

/* ---- Fibres and temperature */

static rm_problem_t *single_ply(void) {
    const rm_ply_t ply = {.thickness = 0.01,
                          .young_1 = 1e11,
                          .young_2 = 1e10,
                          .shear_12 = 5e9,
                          .shear_13 = 5e9,
                          .shear_23 = 5e9,
                          .expansion_1 = 1e-5};
    rm_problem_t *problem = cantilever(whole_strip());
    OK(rm_problem_set_laminate(problem, RM_ALL, 1, &ply));
    return problem;
}

static void crossed_band(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[fabs(x[0] - 0.413) < 0.005 ? 1 : 0] = 1;
}

TEST(a_narrow_band_of_crossed_fibres_is_found) {
    rm_problem_t *problem = single_ply();
    OK(rm_problem_set_fibre_direction_fn(problem, RM_ALL, call_value_fn, value_context(crossed_band, 3)));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, TIP, VEC(1, 0, 0)));
    CLOSE(displacement(solve_to_tolerance(problem), VEC(1, 0.05, 0)).v[0], (0.99 / 1e11 + 0.01 / 1e10) / 0.01,
          1e-8);
}

static void hot_band(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = fabs(x[0] - 0.413) < 0.005 ? 100 : 0;
}

static void smooth_hot_band(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = exp(-pow((x[0] - 0.413) / 0.004, 2)) / (0.004 * sqrt(M_PI));
}

/* Either band has the integral 1. Between held ends it causes the even force -E t alpha. */
TEST(a_narrow_hot_band_is_found) {
    const value_fn bands[] = {hot_band, smooth_hot_band};
    for (int k = 0; k < COUNT(bands); k++) {
        describe_case("band %d", k);
        rm_problem_t *problem = single_ply();
        OK(rm_problem_add_support(problem, TIP, RM_FIX_UX));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_TEMPERATURE, RM_ALL, call_value_fn, value_context(bands[k], 2)));
        const rm_solution_t *solution = solve_to_tolerance(problem);
        CLOSE(reaction(solution, TIP).v[0], -1e11 * 0.01 * 1e-5 * WIDTH, TOLERANCE);
        CLOSE(energy(solution), 1e11 * 0.01 * 1e-10 * WIDTH / 2, TOLERANCE);
    }
}
