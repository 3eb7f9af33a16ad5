/* Setting a problem up patch by patch. */
#include "bench.h"

/* The best of three, for one patch. The plates lie apart, so that they need no joints. */
static double seconds_a_patch(int patches) {
    const rm_ply_t ply = {0.01, 30, 2, 1, 0.3, 0.5, 0.5, 0.5, 1, 0, 0};
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < patches; k++) {
        const int row = k / 200;
        const spline_t plate = parallelogram(VEC(2 * (k % 200), 2 * row, 0), VEC(1, 0, 0), VEC(0, 1, 0));
        OK(add_spline(geometry, &plate));
    }
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.01);
    double best = HUGE_VAL;
    for (int repeat = 0; repeat < 3; repeat++) {
        const double start = now();
        for (int k = 0; k < patches; k++) {
            OK(rm_problem_set_mesh(problem, k, 2, 1, 1));
            OK(rm_problem_set_knots(problem, k, 2, (int[]){1, 1}, VEC(0.5), VEC(0.5)));
            OK(rm_problem_set_continuity(problem, k, 0));
            OK(rm_problem_set_thickness(problem, k, 0.02));
            OK(rm_problem_set_laminate(problem, k, 1, &ply));
            OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, k, VEC(1)));
        }
        best = fmin(best, now() - start);
    }
    release_test_objects();
    return best / patches;
}

TEST(setters_among_many_patches) {
    const double few = seconds_a_patch(3000);
    report_at_most("setters: time a patch among 30,000, over that among 3,000", seconds_a_patch(30000) / few, 1.5);
}
