/* Sections whose middle lies off the surface. */
#include "shells.h"

#include "base/vec.h"

#include <string.h>

static bool warns(const rm_solution_t *solution, const char *heading) {
    return strstr(rm_solution_warnings(solution), heading) != NULL;
}

/* The force acts on the bottom face, so the section has the moment -F t / 2 about its middle. */
TEST(a_strip_that_is_pulled_on_its_face_bends) {
    const double t = 0.05;
    const double force = 1e-6;
    const double curvature = -force * (t / 2) / (t * t * t / 12);
    for (int locking_free = 0; locking_free < 2; locking_free++) {
        rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 0.2)), 1, 0, t);
        OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(force, 0, 0)));
        OK(rm_problem_set_locking_free(problem, locking_free));
        CLOSE(displacement(solve(problem), VEC(1, 0.1, 0)).v[0], force / t, 1e-8);
        OK(rm_problem_set_offset(problem, RM_ALL, t / 2));
        const rm_solution_t *solution = solve(problem);
        const double *x = VEC(0.4, 0.1, 0);
        ALL_CLOSE(displacement(solution, VEC(1, 0.1, 0)).v, VEC(4 * force / t, 0, -curvature / 2), 3, 1e-7);
        CLOSE(field_at(solution, RM_FIELD_STRESS_BOTTOM, x).v[0], 4 * force / t, 1e-7);
        CLOSE(field_at(solution, RM_FIELD_STRESS_TOP, x).v[0], -2 * force / t, 1e-7);
        CLOSE(field_at(solution, RM_FIELD_NORMAL_FORCE, x).v[0], force, 1e-7);
        NEAR(field_at(solution, RM_FIELD_MOMENT, x).v[0], 0, 1e-7 * force * t);
        EXPECT(!*rm_solution_warnings(solution));
    }
}

/* The wall runs from the radius 0.95 to 1.05. The pressure acts on the area of the surface that is modelled. */
TEST(an_offset_cylinder_under_pressure_has_the_closed_form_of_its_middle) {
    const double t = 0.1;
    const double pressure = 1e-4;
    for (int side = -1; side <= 1; side++) {
        const double radius = 1 + side * t / 2;
        describe_case("radius %g", radius);
        rm_problem_t *problem = new_problem(spline_geometry(cylinder(radius, 0, M_PI / 2, 0, 0.5)), 1, 0, t);
        for (int tag = R_MIN; tag <= S_MIN; tag++)
            OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SYMMETRY));
        OK(rm_problem_set_offset(problem, 0, 1 - radius));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 0, &pressure));
        const rm_solution_t *solution = solve_on(problem, 5, 8, 1);
        const double *x = VEC(0, 0.2, radius);
        const double swelling = pressure * radius / (t * (1 + t * t / 12));
        CLOSE(displacement(solution, x).v[2], swelling, 1e-6);
        CLOSE(field_at(solution, RM_FIELD_NORMAL_FORCE, x).v[0], pressure * radius, 1e-5);
        CLOSE(field_at(solution, RM_FIELD_STRESS_TOP, x).v[0], swelling * (1 + t / 2), 1e-5);
    }
}

/* ---- A doubly curved shell, and the same one from a parallel surface */

static const double OFFSET = -0.04;

static void middle_shape(double r, double s, double x[3]) {
    vec_copy(VEC(r, s, -0.5 * r * r + 0.3 * s * s + 0.4 * r * s), x);
}

static void skin_shape(double r, double s, double x[3]) {
    double normal[3] = {r - 0.4 * s, -0.6 * s - 0.4 * r, 1};
    normalise(normal);
    middle_shape(r, s, x);
    vec_add(-OFFSET, normal, x);
}

static int tapered(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (long i = 0; i < at->count; i++)
        values[i] = 0.06 + 0.03 * at->param[2 * i];
    return 0;
}

enum { MATERIAL, CALLBACK, LAMINATE, MATRICES, SECTIONS };

/* It is clamped all round, where the surface and the middle are held alike. */
static rm_problem_t *curved_shell(double offset, int section) {
    const rm_ply_t plies[2] = {{0.05, 20, 4, 1, 0.25, 0.6, 0.6, 0.4, 1, 1e-3, 3e-3},
                               {0.03, -50, 2, 1, 0.25, 0.6, 0.6, 0.4, 2, 2e-3, 1e-3}};
    const double matrix[36] = {
        [0] = 0.2, [7] = 0.1, [14] = 0.05, [3] = 1e-3, [18] = 1e-3, [21] = 1e-4, [28] = 1e-4, [35] = 5e-5};
    const rm_geometry_t *geometry = shape_geometry(VEC(0, 1, 0, 1), offset == 0 ? middle_shape : skin_shape);
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.08);
    OK(rm_problem_set_offset(problem, RM_ALL, offset));
    OK(rm_problem_set_expansion(problem, RM_ALL, 1e-3));
    if (section == CALLBACK)
        OK(rm_problem_set_thickness_fn(problem, RM_ALL, tapered, NULL));
    if (section == LAMINATE)
        OK(rm_problem_set_laminate(problem, RM_ALL, 2, plies));
    if (section == MATRICES)
        OK(rm_problem_set_section(problem, RM_ALL, matrix, VEC(0.04, 0, 0, 0.03), VEC(0.1, 1e-3, 1e-4)));
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(1e-4, 0, -2e-4)));
    OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(0.2, 2)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 5, 6, 6));
    return problem;
}

/* The offset is 4% of the least radius. */
TEST(a_skin_with_an_offset_is_the_shell_of_its_mid_surface) {
    double on_middle[3];
    double on_skin[3];
    middle_shape(0.4, 0.55, on_middle);
    skin_shape(0.4, 0.55, on_skin);
    for (int section = 0; section < SECTIONS; section++) {
        describe_case("section %d", section);
        rm_problem_t *centred = curved_shell(0, section);
        rm_problem_t *skin = curved_shell(OFFSET, section);
        OK(rm_problem_set_locking_free(skin, section == LAMINATE));
        const rm_solution_t *expected = solve(centred);
        const rm_solution_t *solution = solve(skin);
        CLOSE(energy(solution), energy(expected), 1e-3);
        ALL_CLOSE(reaction(solution, RM_ALL).v, reaction(expected, RM_ALL).v, 6, 1e-5);
        values_t u = displacement(solution, on_skin);
        vec_add(OFFSET, field_at(solution, RM_FIELD_DIFFERENCE_VECTOR, on_skin).v, u.v);
        ALL_CLOSE(u.v, displacement(expected, on_middle).v, 3, 2e-3);
        if (section != MATRICES)
            ALL_CLOSE(field_at(solution, RM_FIELD_STRESS_TOP, on_skin).v,
                      field_at(expected, RM_FIELD_STRESS_TOP, on_middle).v, 9, 3e-3);
        if (section != LAMINATE)
            continue;
        double stresses[2][5];
        OK(rm_solution_eval_ply(solution, 0, 0.5, 1, on_skin, stresses[0]));
        OK(rm_solution_eval_ply(expected, 0, 0.5, 1, on_middle, stresses[1]));
        ALL_CLOSE(stresses[0], stresses[1], 5, 3e-3);
    }
}

TEST(a_skin_vibrates_and_buckles_as_its_mid_surface_does) {
    rm_problem_t *centred = curved_shell(0, MATERIAL);
    rm_problem_t *skin = curved_shell(OFFSET, MATERIAL);
    CLOSE(vibrate(skin, 2).value[1], vibrate(centred, 2).value[1], 1e-3);
    CLOSE(buckle(skin, 1).value[0], buckle(centred, 1).value[0], 1e-3);
}

TEST(the_residuals_of_an_offset_section_vanish_with_the_mesh) {
    double x[3];
    skin_shape(0.43, 0.54, x);
    for (int section = CALLBACK; section <= LAMINATE; section++) {
        describe_case("section %d", section);
        const rm_solution_t *solution = solve_on(curved_shell(OFFSET, section), 7, 10, 10);
        const double weight = 2e-4 * 0.08;
        NEAR(norm(field_at(solution, RM_FIELD_FORCE_RESIDUAL, x).v), 0, 1e-3 * weight);
        NEAR(norm(field_at(solution, RM_FIELD_MOMENT_RESIDUAL, x).v), 0, 1e-3 * weight);
    }
}

TEST(the_estimate_of_an_offset_section_bounds_its_error) {
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 1, 0, 1)), 1, 0.3, 0.01);
    OK(rm_problem_set_offset(problem, RM_ALL, -0.02));
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-9)));
    const rm_solution_t *solution = solve(problem);
    OK(rm_problem_set_grading(problem, 4));
    const double error = fabs(energy(solution) / energy(solve_on(problem, 6, 8, 8)) - 1);
    BETWEEN(result(solution, RM_RESULT_ERROR_ESTIMATE), error, 1e-3);
}

TEST(an_offset_near_the_radius_is_warned_of_and_then_refused) {
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 1, 0, 1)), 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_CLAMPED));
    FAILS(rm_problem_set_offset(problem, 1, 0.1), RM_ERROR_ARGUMENT, "no patch 1");
    FAILS(rm_problem_set_offset(problem, 0, NAN), RM_ERROR_ARGUMENT, "offset");
    OK(rm_problem_set_offset(problem, 0, -0.4));
    EXPECT(!warns(solve_on(problem, 3, 2, 2), "large offset"));
    OK(rm_problem_set_offset(problem, 0, -0.6));
    EXPECT(warns(solve(problem), "large offset: the offset of patch 0 is 0.6 times"));
    OK(rm_problem_set_offset(problem, 0, -1));
    FAILS(try_solve(problem), RM_ERROR_ARGUMENT, "centre of curvature");
}

TEST(one_offset_on_opposite_normals_is_warned_of) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    const spline_t turned = parallelogram(VEC(1, 0, 0), VEC(0, 1, 0), VEC(1, 0, 0));
    OK(add_spline(geometry, &turned));
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_set_offset(problem, RM_ALL, 0.05));
    EXPECT(warns(solve_on(problem, 2, 2, 2), "their offsets"));
    OK(rm_problem_set_offset(problem, 1, -0.05));
    EXPECT(!*rm_solution_warnings(solve(problem)));
}
