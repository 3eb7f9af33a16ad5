/* Maps with kinks, seams and noise, as their approximations follow them. */
#include "shells.h"

#include "base/vec.h"

static void roof_ridge(double r, double s, double x[3]) {
    vec_copy(VEC(r, s, -fabs(r - 0.3137)), x);
}

static void single_precision_tube(double r, double s, double x[3]) {
    vec_copy(VEC((float)cos(r), (float)sin(r), (float)s), x);
}

static void torus(double r, double s, double x[3]) {
    vec_copy(VEC((3 + cos(s)) * cos(r), (3 + cos(s)) * sin(r), sin(s)), x);
}

TEST(the_areas_of_maps_have_their_closed_forms) {
    CLOSE(area_of(shape_geometry(VEC(0, 2 * M_PI, 0, 2 * M_PI), torus)), 12 * M_PI * M_PI, 1e-10);
    CLOSE(area_of(shape_geometry(VEC(0, 1, 0, 2), roof_ridge)), 2 * sqrt(2), 1e-8);
    CLOSE(area_of(shape_geometry(VEC(0, 2, 0, 1), single_precision_tube)), 2, 1e-6);
}

TEST(a_maps_kink_stays_sharp) {
    rm_problem_t *problem = new_problem(shape_geometry(VEC(0, 1, 0, 2), roof_ridge), 1, 0, 0.1);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    const rm_solution_t *solution = solve_on(problem, 3, 5, 2);
    for (int i = 0; i <= 20; i++) {
        double x[3], exact[3];
        OK(rm_solution_eval_param(solution, RM_FIELD_POSITION, 0, 1, VEC(i / 20.0, 1), x));
        roof_ridge(i / 20.0, 1, exact);
        ALL_NEAR(x, exact, 3, 1e-8);
    }
}

TEST(a_torus_is_joined_both_ways) {
    rm_problem_t *problem = new_problem(shape_geometry(VEC(0, 2 * M_PI, 0, 2 * M_PI), torus), 1, 0.3, 0.1);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-3)));
    const rm_solution_t *solution = solve_on(problem, 4, 12, 16);
    NEAR(result(solution, RM_RESULT_NODES), 15 * 19, 0);
    /* Membrane theory at the outer equator: p r (2 R + r) / (2 (R + r)) around the tube. */
    CLOSE(field_at(solution, RM_FIELD_NORMAL_FORCE, VEC(0, 4, 0)).v[8], 1e-3 * 7 / 8, 2e-2);
}
