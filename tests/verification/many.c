/* Many modes, and many free bodies. */
#include "shells.h"

static void find_frequencies(rm_problem_t *problem, int count, double *frequencies) {
    enum { MOST = 200 };
    rm_solution_t *modes[MOST];
    OK(rm_problem_solve_vibration(problem, count, modes));
    for (int k = 0; k < count; k++) {
        frequencies[k] = result(modes[k], RM_RESULT_FREQUENCY);
        rm_solution_destroy(modes[k]);
    }
}

/* A search for all modes spans the whole space, so that it is a dense eigenproblem with nothing to converge. */
TEST(many_modes_are_the_lowest_of_all_that_the_mesh_has) {
    enum { ALL = 5 * 6 * 6, MANY = 60 };
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1, 0.3, 0.1);
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0.3, 1));
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 5, 4));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    double all[ALL], many[MANY];
    find_frequencies(problem, ALL, all);
    find_frequencies(problem, MANY, many);
    ALL_CLOSE(many, all, MANY, 1e-9);
}

/* Each is pulled apart by its own force, and so stretches about its centre. */
TEST(each_of_many_free_bodies_stays_in_its_place) {
    enum { BODIES = 40 };
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < BODIES; k++) {
        const spline_t plate = parallelogram(VEC(0, 2 * k, 0), VEC(1, 0, 0), VEC(0, 1, 0));
        OK(add_spline(geometry, &plate));
        OK(rm_geometry_tag_side(geometry, k, RM_SIDE_R_MIN, 2 * k + 1));
        OK(rm_geometry_tag_side(geometry, k, RM_SIDE_R_MAX, 2 * k + 2));
    }
    rm_problem_t *problem = new_problem(geometry, 1e4, 0, 0.1);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    for (int k = 0; k < BODIES; k++) {
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2 * k + 1, VEC(-1 - k, 0, 0)));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2 * k + 2, VEC(1 + k, 0, 0)));
    }
    const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
    for (int k = 0; k < BODIES; k++)
        ALL_NEAR(displacement(solution, VEC(1, 2 * k + 0.2, 0)).v, VEC(0.5e-3 * (1 + k), 0, 0), 3, 1e-10);
}
