/* Bad input gets its status and a message with the value, and leaves the handle usable. */
#include "shells.h"

#include "base/vec.h"

#include <string.h>

#define REFUSED(call, words) FAILS(call, RM_ERROR_ARGUMENT, words)

TEST(null_pointers_are_named) {
    const spline_t s = rectangle(1, 1);
    rm_geometry_t *geometry = spline_geometry(s);
    rm_problem_t *problem = roof(), *none = problem;
    rm_solution_t *solution = solve_on(problem, 2, 2, 2), *no_solution = solution;
    double v[9] = {0};
    REFUSED(rm_geometry_create(NULL), "`geometry` is NULL");
    REFUSED(rm_geometry_add_nurbs(NULL, s.degree, s.size, s.knots[0], s.knots[1], v, NULL), "`geometry`");
    REFUSED(rm_geometry_add_nurbs(geometry, s.degree, s.size, s.knots[0], NULL, v, NULL), "`knots_s`");
    REFUSED(rm_geometry_add_map(geometry, v, NULL, NULL), "`map`");
    REFUSED(rm_geometry_tag_boundary(geometry, NULL, NULL), "`tag`");
    REFUSED(rm_geometry_area(geometry, NULL), "`area`");
    REFUSED(rm_problem_create(NULL, &none), "`geometry`");
    REFUSED(rm_problem_set_mesh(NULL, 0, 2, 2, 2), "`problem`");
    REFUSED(rm_problem_set_thickness_fn(problem, 0, NULL, NULL), "`thickness`");
    REFUSED(rm_problem_add_motion(problem, S_MIN, RM_FIX_UX, NULL), "`motion`");
    REFUSED(rm_problem_add_point_support(problem, NULL, RM_FIX_UX), "`x`");
    REFUSED(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 0, NULL), "`value`");
    REFUSED(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, 0, NULL, NULL), "`load`");
    REFUSED(rm_problem_add_point_force(problem, ROOF_EDGE, NULL), "`force`");
    REFUSED(rm_problem_solve(problem, NULL), "`solution`");
    REFUSED(rm_problem_solve(NULL, &no_solution), "`problem`");
    REFUSED(rm_solution_eval(solution, RM_FIELD_MOMENT, 1, v, NULL), "`values`");
    REFUSED(rm_solution_get(NULL, RM_RESULT_ENERGY, v), "`solution`");
    REFUSED(rm_solution_reaction(solution, RM_ALL, NULL, NULL), "both NULL");
    REFUSED(rm_solution_write_vtk(solution, NULL), "`path`");
    EXPECT(!none && !no_solution);
    rm_geometry_destroy(NULL);
    rm_problem_destroy(NULL);
    rm_solution_destroy(NULL);
}

#define SPOILT(change, status, words)                   \
    do {                                                \
        spline_t s = roof_spline();                     \
        change;                                         \
        FAILS(add_spline(geometry, &s), status, words); \
    } while (0)

TEST(bad_nurbs_data_is_named) {
    rm_geometry_t *geometry = new_geometry();
    SPOILT(s.degree[0] = 0, RM_ERROR_ARGUMENT, "degree along r is 0");
    SPOILT(s.degree[1] = 21, RM_ERROR_ARGUMENT, "degree along s is 21");
    SPOILT(s.size[0] = 2, RM_ERROR_ARGUMENT, "at least 3 control points, not 2");
    SPOILT(s.size[0] = INT32_MAX, RM_ERROR_ARGUMENT, "limit");
    SPOILT(s.knots[0][4] = 0.5, RM_ERROR_ARGUMENT, "knot 4 along r is 0.5");
    SPOILT(s.knots[1][2] = NAN, RM_ERROR_ARGUMENT, "knot 2 along s is nan");
    SPOILT(s.knots[0][3] = 0, RM_ERROR_ARGUMENT, "knot 3 along r repeats 0");
    SPOILT(s.weights[4] = -1, RM_ERROR_ARGUMENT, "weight 4 (1 along r, 1 along s) is -1");
    SPOILT(s.points[2][1] = INFINITY, RM_ERROR_ARGUMENT, "control point 2");
    SPOILT(s.points[2][1] = 1e200, RM_ERROR_ARGUMENT, "past the limit");
    SPOILT(s = parallelogram(VEC(1, 2, 3), VEC(0, 0, 0), VEC(0, 0, 0)), RM_ERROR_GEOMETRY,
           "no area: all of it lies at (1, 2, 3)");
    SPOILT(s = parallelogram(VEC(0, 0, 0), VEC(1, 1, 1), VEC(2, 2, 2)), RM_ERROR_GEOMETRY, "no area");
    SPOILT((s = rectangle(1, 1), s.points[2][0] = 1, s.points[3][0] = 0), RM_ERROR_GEOMETRY, "folds over");
    SPOILT((s = rectangle(1, 1), s.points[3][0] = s.points[3][1] = 0.25), RM_ERROR_GEOMETRY, "folds over");
    rm_problem_t *problem;
    REFUSED(rm_problem_create(geometry, &problem), "no patch");
    const spline_t good = rectangle(2, 3);
    double area;
    OK(add_spline(geometry, &good));
    OK(rm_geometry_area(geometry, &area));
    CLOSE(area, 6, 1e-14);
}

static void folded(double r, double s, double x[3]) {
    vec_copy(VEC(r * r, s, 0), x);
}

static void holed(double r, double s, double x[3]) {
    vec_copy(VEC(r, s, r > 0.5 ? NAN : 0), x);
}

static void tight_bend(double r, double s, double x[3]) {
    vec_copy(VEC(r * r, s, 0.01 * r), x);
}

static int failing_map(void *context, int count, const double *param, double *x) {
    (void)context, (void)count, (void)param, (void)x;
    return 42;
}

TEST(bad_maps_are_named) {
    rm_geometry_t *geometry = new_geometry();
    REFUSED(add_shape(geometry, VEC(1, 0, 0, 1), saddle_shape), "r = 1 to 0");
    REFUSED(add_shape(geometry, VEC(0, 1, 0, NAN), saddle_shape), "s = 0 to nan");
    FAILS(add_shape(geometry, VEC(-0.7, 1, 0, 1), folded), RM_ERROR_GEOMETRY, "folds over at (");
    FAILS(add_shape(geometry, VEC(0, 1, 0, 1), holed), RM_ERROR_CALLBACK, "gave nan at r = 0.6");
    FAILS(rm_geometry_add_map(geometry, VEC(0, 1, 0, 1), failing_map, NULL), RM_ERROR_CALLBACK, "returned 42");
    OK(add_shape(geometry, VEC(-0.7, 1, 0, 1), tight_bend));
}

TEST(bad_settings_are_named_and_change_nothing) {
    rm_problem_t *problem = roof();
    const double before = energy(solve_on(problem, 3, 3, 3)), nan[6] = {0, NAN, 0, 0, 0, 0};
    REFUSED(rm_problem_set_material(problem, 0, 0, 0.3, 0), "modulus is 0");
    REFUSED(rm_problem_set_material(problem, 0, 1, -1, 0), "ratio is -1");
    REFUSED(rm_problem_set_material(problem, 0, 1, 0.51, 0), "ratio is 0.51");
    REFUSED(rm_problem_set_material(problem, 0, 1, NAN, 0), "ratio is nan");
    REFUSED(rm_problem_set_material(problem, 0, 1, 0, -2), "density is -2");
    REFUSED(rm_problem_set_material(problem, 1, 1, 0, 0), "no patch 1");
    REFUSED(rm_problem_set_thickness(problem, 0, -0.1), "thickness is -0.1");
    REFUSED(rm_problem_set_shear_factor(problem, INFINITY), "shear factor is inf");
    REFUSED(rm_problem_set_tangent_method(problem, (rm_tangent_t)6), "6 is no");
    REFUSED(rm_problem_set_multiplier_degree_offset(problem, 2), "offset is 2");
    REFUSED(rm_problem_set_penalty(problem, -1), "penalty is -1");
    REFUSED(rm_problem_set_threads(problem, -1), "count is -1");
    REFUSED(rm_problem_set_memory_limit(problem, -1), "limit is -1");
    REFUSED(rm_problem_set_mesh(problem, 0, 0, 4, 4), "degree is 0");
    REFUSED(rm_problem_set_mesh(problem, 0, 3, 4, 0), "4 x 0 spans");
    REFUSED(rm_problem_set_mesh(problem, 0, 3, INT32_MAX, 4), "limit of 10000");
    REFUSED(rm_problem_set_mesh(problem, 0, 6, 5000, 5000), "limit of 2^31");
    REFUSED(rm_problem_add_support(problem, 9, RM_FIX_UX), "no boundary carries the tag 9");
    REFUSED(rm_problem_add_support(problem, S_MIN, 1 << 11), "flags are 2048");
    REFUSED(rm_problem_add_motion(problem, S_MIN, RM_FIX_UX, nan), "value 1 of the motion is nan");
    REFUSED(rm_problem_add_point_support(problem, VEC(0, 25, 26), RM_FIX_UX),
            "at (0, 25, 26) is 1 off the surface");
    REFUSED(rm_problem_add_point_support(problem, VEC(0, 25, 25), RM_FIX_U_TANGENT), "is on no edge");
    REFUSED(rm_problem_add_point_force(problem, VEC(0, 51, 25), VEC(1, 0, 0)), "point force at (0, 51, 25)");
    REFUSED(rm_problem_add_point_moment(problem, nan, VEC(1, 0, 0)), "nan");
    REFUSED(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, 0, nan), "area force is nan");
    REFUSED(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, RM_ALL, VEC(1, 0, 0)), "tag -1");
    REFUSED(rm_problem_add_load(problem, (rm_load_t)99, 0, VEC(1, 0, 0)), "99 is no");
    const rm_solution_t *solution = solve(problem);
    EXPECT(energy(solution) == before && result(solution, RM_RESULT_FACTORISATION_SECONDS) == 0);
}

TEST(a_missing_material_or_thickness_is_named) {
    rm_problem_t *problem;
    OK(rm_problem_create(spline_geometry(rectangle(1, 1)), &problem));
    const rm_status_t without_material = try_solve(problem);
    const bool named = strstr(rm_last_error(), "patch 0 has no material");
    OK(rm_problem_set_material(problem, 0, 1, 0.5, 0));
    const rm_status_t without_thickness = try_solve(problem);
    rm_problem_destroy(problem);
    EXPECT(without_material == RM_ERROR_ARGUMENT && named);
    REFUSED(without_thickness, "patch 0 has no thickness");
}

/* Gives the context's value, or fails if that is 0. */
static int constant_field(void *context, const rm_points_t *at, double *values) {
    for (int i = 0; i < at->count; i++)
        values[i] = *(const double *)context;
    return *(const double *)context == 0 ? 7 : 0;
}

static int negative_tags(void *context, const rm_points_t *at, int *tags) {
    tags[at->count - 1] = -3;
    return context != NULL;
}

TEST(failing_callbacks_are_named) {
    rm_problem_t *problem = roof();
    double thickness = 0, pressure = NAN;
    const double plain = energy(solve_on(problem, 3, 3, 3));
    OK(rm_problem_set_thickness_fn(problem, 0, constant_field, &thickness));
    FAILS(try_solve(problem), RM_ERROR_CALLBACK, "thickness callback returned 7");
    thickness = -1;
    REFUSED(try_solve(problem), "thickness is -1 at (");
    thickness = 0.25;
    CLOSE(energy(solve(problem)), plain, 1e-12);
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, 0, constant_field, &pressure));
    FAILS(try_solve(problem), RM_ERROR_CALLBACK, "pressure callback gave nan at (");
    for (int k = 0; k < 2; k++) {
        rm_geometry_t *geometry = spline_geometry(roof_spline());
        OK(rm_geometry_tag_boundary(geometry, negative_tags, k ? geometry : NULL));
        FAILS(rm_problem_create(geometry, &problem), RM_ERROR_CALLBACK, k ? "returned 1" : "gave -3 at (");
    }
}

TEST(a_thickness_callback_may_change_between_solves) {
    rm_problem_t *problem = roof(), *thicker = roof();
    double thickness = 0.25;
    OK(rm_problem_set_thickness_fn(problem, 0, constant_field, &thickness));
    OK(rm_problem_set_thickness(thicker, 0, 0.5));
    const rm_solution_t *first = solve_on(problem, 3, 3, 3);
    NEAR(result(solve(problem), RM_RESULT_ASSEMBLY_SECONDS), 0, 0);
    thickness = 0.5;
    CLOSE(energy(solve(problem)), energy(solve_on(thicker, 3, 3, 3)), 1e-12);
    CLOSE(field_at(first, RM_FIELD_THICKNESS, ROOF_EDGE).v[0], 0.25, 1e-12);
}

TEST(bad_requests_of_a_solution_are_named) {
    const rm_solution_t *solution = solve_on(roof(), 2, 2, 2);
    double v[9];
    REFUSED(rm_solution_eval(solution, (rm_field_t)99, 1, ROOF_EDGE, v), "99 is no");
    REFUSED(rm_solution_eval(solution, RM_FIELD_MOMENT, -1, ROOF_EDGE, v), "is -1");
    REFUSED(rm_solution_eval(solution, RM_FIELD_MOMENT, 1, VEC(0, NAN, 0), v), "point 0 is at (0, nan, 0)");
    REFUSED(rm_solution_eval_param(solution, RM_FIELD_MOMENT, 0, 1, VEC(0, 1.5), v), "s = 1.5 is outside patch 0");
    REFUSED(rm_solution_eval_param(solution, RM_FIELD_MOMENT, 1, 1, VEC(0, 1), v), "no patch 1");
    REFUSED(rm_solution_get(solution, (rm_result_t)99, v), "99 is no");
    REFUSED(rm_solution_reaction(solution, 9, v, v), "tag 9");
    FAILS(rm_solution_get(solution, RM_RESULT_FREQUENCY, v), RM_ERROR_UNSUPPORTED, "frequency");
    OK(rm_solution_eval(solution, RM_FIELD_MOMENT, 0, NULL, NULL));
    EXPECT(rm_field_size(RM_FIELD_MOMENT) == 9 && rm_field_size((rm_field_t)-1) == 0);
}

TEST(counts_follow_from_the_mesh) {
    const rm_solution_t *solution = solve_on(paraboloid(0.01), 3, 5, 4);
    NEAR(result(solution, RM_RESULT_ELEMENTS), 20, 0);
    NEAR(result(solution, RM_RESULT_NODES), 8 * 7, 0);
    NEAR(result(solution, RM_RESULT_UNKNOWNS), 5 * 7 * 7, 0);
    /* Along each direction 7 functions overlap in 7 * 7 - 3 * 4 ordered pairs. */
    NEAR(result(solution, RM_RESULT_MATRIX_ENTRIES), (25 * 37 * 37 + 5 * 7 * 7) / 2.0, 0);
    EXPECT(result(solution, RM_RESULT_TOTAL_SECONDS) > result(solution, RM_RESULT_ASSEMBLY_SECONDS));
}

TEST(handles_go_in_any_order) {
    const spline_t spline = rectangle(1, 1);
    rm_geometry_t *geometry;
    rm_problem_t *problem;
    rm_solution_t *solution;
    OK(rm_geometry_create(&geometry));
    OK(add_spline(geometry, &spline));
    tag_sides(geometry, RM_ALL);
    OK(rm_problem_create(geometry, &problem));
    rm_geometry_destroy(geometry);
    OK(rm_problem_set_material(problem, RM_ALL, 2, 0, 0));
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.1));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(1, 0, 0)));
    OK(rm_problem_solve(problem, &solution));
    rm_problem_destroy(problem);
    CLOSE(displacement(solution, VEC(1, 1, 0)).v[0], 5, 1e-10);
    rm_solution_destroy(solution);
}
