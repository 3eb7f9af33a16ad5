/* The cost of modes: its growth with their number, and that of finding a mesh for them. */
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

static void long_plate_shape(double r, double s, double x[3]) {
    x[0] = r;
    x[1] = s;
    x[2] = 0;
}

/* A simply supported plate of 30 x 1, compressed along its length by pi^2 D. It buckles in 30 half waves, at 4
 * times that (Bryan). */
static double time_long_plate(bool on_given_mesh) {
    const double young = 2.1e11;
    const double poisson = 0.3;
    const double thickness = 0.005;
    const double bending_stiffness = young * pow(thickness, 3) / (12 * (1 - poisson * poisson));
    const double start = cpu_seconds();
    rm_problem_t *problem =
        new_problem(shape_geometry(VEC(0, 30, 0, 1), long_plate_shape), young, poisson, thickness);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_FIX_UZ | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_support(problem, R_MIN, RM_FIX_UX));
    OK(rm_problem_add_point_support(problem, VEC(0, 0, 0), RM_FIX_UY));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(-M_PI * M_PI * bending_stiffness, 0, 0)));
    OK(rm_problem_set_threads(problem, 1));
    OK(on_given_mesh ? rm_problem_set_mesh(problem, RM_ALL, 5, 120, 4) : rm_problem_set_tolerance(problem, 1e-3));
    const double factor = buckle(problem, 1).value[0];
    const double seconds = cpu_seconds() - start;
    printf("Long plate, %s: load factor %.4f in %.2f s\n", on_given_mesh ? "degree 5, 120 x 4" : "by default",
           factor, seconds);
    CLOSE(factor, 4, 2e-3);
    release_test_objects();
    return seconds;
}

TEST(long_plate_buckling) {
    const double on_given_mesh = time_long_plate(true);
    report_at_most("long plate's buckling by default, against its given mesh: times longer",
                   time_long_plate(false) / on_given_mesh, 5);
}
