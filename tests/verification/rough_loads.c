/* Loads and motions whose callbacks jump or peak, in solves to the default tolerance. The smallest features are
 * 1/100 of their patch across. */
#include "shells.h"

#include <string.h>

static const double YOUNG = 1e9, POISSON = 0.3, THICKNESS = 0.02, TOLERANCE = 1e-3;
static const double CENTRE[2] = {0.413, 0.566};

static rm_solution_t *solve_to_tolerance(rm_problem_t *problem) {
    rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    return solution;
}

static double bending_stiffness(double young, double thickness) {
    return young * pow(thickness, 3) / (12 * (1 - POISSON * POISSON));
}

static double shear_stiffness(double young, double thickness) {
    return 5.0 / 6 * young / (2 * (1 + POISSON)) * thickness;
}

/* ---- A unit force on the unit square */

typedef enum { SQUARE, DISC, BELL } outline_t;

typedef struct {
    outline_t outline;
    double width, turn; /* a bell is four standard deviations wide */
} footprint_t;

/* It is undefined off the square, as a user's may be. */
static int footprint_pressure(void *context, const rm_points_t *at, double *values) {
    const footprint_t *shape = context;
    const double w = shape->width;
    for (int i = 0; i < at->count; i++) {
        const double *point = at->x + 3 * i;
        if (fmax(fabs(point[0] - 0.5), fabs(point[1] - 0.5)) > 0.5 + 1e-9)
            return 1;
        const double x = cos(shape->turn) * (point[0] - CENTRE[0]) + sin(shape->turn) * (point[1] - CENTRE[1]);
        const double y = cos(shape->turn) * (point[1] - CENTRE[1]) - sin(shape->turn) * (point[0] - CENTRE[0]);
        if (shape->outline == BELL)
            values[i] = 8 / (M_PI * w * w) * exp(-8 * (x * x + y * y) / (w * w));
        else if (shape->outline == DISC)
            values[i] = x * x + y * y < w * w / 4 ? 4 / (M_PI * w * w) : 0;
        else
            values[i] = fmax(fabs(x), fabs(y)) < w / 2 ? 1 / (w * w) : 0;
    }
    return 0;
}

static double sinc(double x) {
    return x == 0 ? 1 : sin(x) / x;
}

static double fourier_transform(const footprint_t *shape, double a, double b) {
    const double half = shape->width / 2;
    const double k = hypot(a, b) * half;
    if (shape->outline == SQUARE)
        return sinc((cos(shape->turn) * a + sin(shape->turn) * b) * half) *
               sinc((cos(shape->turn) * b - sin(shape->turn) * a) * half);
    return shape->outline == DISC ? 2 * j1(k) / k : exp(-k * k / 8);
}

/* Navier's series for hard simple supports, with shear. */
static double navier_energy(const footprint_t *shape) {
    enum { TERMS = 300 };
    double sum = 0;
    for (int m = 1; m <= TERMS; m++)
        for (int n = 1; n <= TERMS; n++) {
            const double a = M_PI * m;
            const double b = M_PI * n;
            const double k2 = a * a + b * b;
            const double q = 2 * (fourier_transform(shape, a, -b) * cos(a * CENTRE[0] - b * CENTRE[1]) -
                                  fourier_transform(shape, a, b) * cos(a * CENTRE[0] + b * CENTRE[1]));
            sum += q * q / k2 *
                   (1 / (bending_stiffness(YOUNG, THICKNESS) * k2) + 1 / shear_stiffness(YOUNG, THICKNESS));
        }
    return sum / 8;
}

static rm_geometry_t *whole_square(void) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t square = rectangle(1, 1);
    OK(add_spline(geometry, &square));
    return geometry;
}

/* Its parameter lines run askew of its edges. */
static rm_geometry_t *trimmed_square(void) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t around = parallelogram(VEC(0, -0.35, 0), VEC(1.35, 0.35, 0), VEC(-0.35, 1.35, 0));
    OK(add_spline(geometry, &around));
    /* The parameters of the corners (0, 0), (1, 0), (1, 1) and (0, 1), times 1.35^2 + 0.35^2. */
    double corners[] = {0.1225, 0.4725, 1.4725, 0.1225, 1.8225, 1.4725, 0.4725, 1.8225, 0.1225, 0.4725};
    for (int i = 0; i < COUNT(corners); i++)
        corners[i] /= 1.945;
    OK(rm_geometry_add_loop(geometry, 0, 0, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4), corners, NULL));
    return geometry;
}

static double height(const double x[3]) {
    return x[2];
}

static rm_geometry_t *level_square(void) {
    return level_geometry(VEC(0, 1, 0, 1, -0.05, 0.07), height);
}

static rm_problem_t *supported_plate(rm_geometry_t *geometry) {
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    rm_problem_t *problem = new_problem(geometry, YOUNG, POISSON, THICKNESS);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    return problem;
}

static void check_footprint(rm_geometry_t *geometry, footprint_t shape) {
    rm_problem_t *problem = supported_plate(geometry);
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, footprint_pressure, &shape));
    const rm_solution_t *solution = solve_to_tolerance(problem);
    const values_t held = reaction(solution, RM_ALL);
    ALL_NEAR(held.v, VEC(0, 0, -1, -CENTRE[1], CENTRE[0], 0), 6, TOLERANCE / 10);
    CLOSE(energy(solution), navier_energy(&shape), 2 * TOLERANCE);
    EXPECT(strlen(rm_solution_warnings(solution)) == 0);
}

TEST(a_small_square_load_is_found) {
    check_footprint(whole_square(), (footprint_t){SQUARE, 0.01, 0});
}

TEST(a_small_skew_load_is_found) {
    check_footprint(whole_square(), (footprint_t){SQUARE, 0.01, M_PI / 4});
}

TEST(a_wide_load_that_is_slightly_skew_is_integrated) {
    check_footprint(whole_square(), (footprint_t){SQUARE, 0.3, 0.05});
}

TEST(a_narrow_smooth_load_is_found) {
    check_footprint(whole_square(), (footprint_t){BELL, 0.01, 0});
}

TEST(a_small_round_load_is_found_on_a_trimmed_patch) {
    check_footprint(trimmed_square(), (footprint_t){DISC, 0.014, 0});
}

/* No grid within reach resolves the shear around the load, and the estimate has to say so. */
TEST(a_small_round_load_is_found_on_a_level_set) {
    footprint_t shape = {DISC, 0.01, 0};
    rm_problem_t *problem = supported_plate(level_square());
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, footprint_pressure, &shape));
    OK(rm_problem_set_tolerance(problem, 0.03));
    const rm_solution_t *solution = solve_to_tolerance(problem);
    CLOSE(reaction(solution, RM_ALL).v[2], -1, 0.003);
    CLOSE(energy(solution), navier_energy(&shape), 2 * result(solution, RM_RESULT_ERROR_ESTIMATE));
}

/* ---- Other surfaces and loads */

static void column_load(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = fmax(fabs(x[0] - 2.5), fabs(x[1] - 2.68)) < 0.05 ? 1e7 : 0;
}

TEST(a_patch_load_adds_to_an_even_one_exactly) {
    rm_geometry_t *geometry = spline_geometry(rectangle(6, 6));
    rm_problem_t *problem = new_problem(geometry, 3e10, 0.2, 0.2);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(5e3)));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn, value_context(column_load, 1)));
    CLOSE(reaction(solve_to_tolerance(problem), RM_ALL).v[2], -280000, 1e-9);
}

static void pipe_shape(double r, double s, double x[3]) {
    x[0] = 0.5 * cos(r);
    x[1] = 0.5 * sin(r);
    x[2] = s;
}

static void clamp_band(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[0] = fabs(x[2] - 5.6) < 0.05 ? -1e6 : 0;
}

/* The reference is the Fourier integral for an endless beam with shear, on the foundation E t / R^2. */
TEST(a_band_around_a_long_pipe_is_found) {
    const double young = 2.1e11;
    const double t = 0.01;
    rm_problem_t *problem = new_problem(shape_geometry(VEC(0, 2 * M_PI, 0, 10), pipe_shape), young, POISSON, t);
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_value_fn, value_context(clamp_band, 1)));
    const double step = 0.1;
    double expected = 0;
    for (int i = 0; i < 50000; i++) {
        const double k = (i + 0.5) * step;
        const double beam = k * k / (1 / (bending_stiffness(young, t) * k * k) + 1 / shear_stiffness(young, t));
        expected -= 2e6 / M_PI * sin(0.05 * k) / k / (young * t / 0.25 + beam) * step;
    }
    CLOSE(displacement(solve_to_tolerance(problem), VEC(0.5, 0, 5.6)).v[0], expected, 2 * TOLERANCE);
}

static void short_edge_load(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[2] = fabs(x[1] - CENTRE[1]) < 0.005 ? 100 : 0;
}

static rm_problem_t *cantilever(rm_geometry_t *geometry) {
    tag_plane(geometry, 0, 0, 1);
    tag_plane(geometry, 0, 1, 2);
    rm_problem_t *problem = new_problem(geometry, YOUNG, POISSON, THICKNESS);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    return problem;
}

TEST(a_short_edge_load_is_found) {
    rm_geometry_t *const geometries[] = {whole_square(), trimmed_square(), level_square()};
    for (int k = 0; k < COUNT(geometries); k++) {
        describe_case("geometry %d", k);
        rm_problem_t *problem = cantilever(geometries[k]);
        OK(rm_problem_set_tolerance(problem, 1e-2));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_FORCE, 2, call_value_fn,
                                  value_context(short_edge_load, 3)));
        ALL_NEAR(reaction(solve_to_tolerance(problem), 1).v, VEC(0, 0, -1, -CENTRE[1], 1, 0), 6, 1e-3);
    }
}

static void dent(const double x[3], const double normal[3], double *values) {
    (void)normal;
    values[2] = 1e-6 * exp(-pow((x[1] - CENTRE[1]) / 0.005, 2));
}

TEST(a_narrow_prescribed_dent_is_found) {
    rm_problem_t *problem = cantilever(whole_square());
    OK(rm_problem_add_motion_fn(problem, 2, RM_FIX_UZ, call_value_fn, value_context(dent, 6)));
    const rm_solution_t *solution = solve_to_tolerance(problem);
    CLOSE(displacement(solution, VEC(1, CENTRE[1], 0)).v[2], 1e-6, 0.01);
    NEAR(displacement(solution, VEC(1, CENTRE[1] + 0.02, 0)).v[2], 0, 1e-8);
}

/* ---- Bounds on the effort */

static int noise(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        values[i] = random_between(0, 2);
    return 0;
}

TEST(a_noisy_load_keeps_the_mesh_small_and_is_named) {
    rm_problem_t *problem = supported_plate(whole_square());
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, noise, NULL));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_UNKNOWNS) < 2000);
    CLOSE(reaction(solution, RM_ALL).v[2], -1, 0.005);
    EXPECT(result(solution, RM_RESULT_STOP) != RM_STOP_TOLERANCE_MET);
    EXPECT(strstr(rm_solution_warnings(solution), "pressure callback changes sharply"));
}

static int counted_slope(void *context, const rm_points_t *at, double *values) {
    *(long *)context += at->count;
    for (int i = 0; i < at->count; i++)
        values[i] = sin(3 * at->x[3 * i]);
    return 0;
}

TEST(a_smooth_load_is_searched_once_and_not_on_a_given_mesh) {
    long points = 0;
    rm_problem_t *problem = supported_plate(whole_square());
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, counted_slope, &points));
    solve_to_tolerance(problem);
    BETWEEN((double)points, 145 * 145, 2 * 145 * 145);
    points = 0;
    solve_on(problem, 3, 5, 5);
    EXPECT(points == 5L * 5 * 4 * 4);
}
