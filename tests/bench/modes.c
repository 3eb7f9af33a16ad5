/* The growth of the eigensolver's cost with the number of modes. */
#include "bench.h"

#include <stdio.h>

enum { MOST = 400 };

static double time_modes(rm_problem_t *problem, int count) {
    enum { REPEATS = 3 };
    double best = HUGE_VAL;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        rm_solution_t *modes[MOST];
        const double start = now();
        OK(rm_problem_solve_vibration(problem, count, modes));
        best = fmin(best, now() - start);
        for (int k = 0; k < count; k++)
            rm_solution_destroy(modes[k]);
    }
    printf("Cantilever plate, degree 3, 16 x 16: %d modes in %.2f s\n", count, best);
    return best;
}

TEST(many_modes) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 2e11, 0.3, 0.01);
    OK(rm_problem_set_material(problem, RM_ALL, 2e11, 0.3, 7800));
    OK(rm_problem_set_mesh(problem, RM_ALL, 3, 16, 16));
    OK(rm_problem_set_threads(problem, 1));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    const double few = time_modes(problem, MOST / 4);
    report_at_most("400 modes against 100: times longer", time_modes(problem, MOST) / few, 16);
}
