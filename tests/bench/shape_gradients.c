/* The cost of a gradient for all control points. */
#include "adjoints.h"
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEGREE = 4, SPANS = 64, SIZE = DEGREE + SPANS, VALUES = 3 * SIZE * SIZE };

/* A vault like the roof, with a control point for each node of the mesh. */
static rm_problem_t *fine_roof(void) {
    double knots[SIZE + DEGREE + 1];
    for (int i = 0; i <= SIZE + DEGREE; i++)
        knots[i] = fmin(fmax(i - DEGREE, 0), SPANS) / SPANS;
    double greville[SIZE] = {0};
    for (int i = 0; i < SIZE; i++)
        for (int k = 1; k <= DEGREE; k++)
            greville[i] += knots[i + k] / DEGREE;
    double *points = calloc(VALUES, sizeof *points);
    at_test_end(free, points);
    for (int j = 0; j < SIZE; j++)
        for (int i = 0; i < SIZE; i++) {
            double *x = points + 3 * (j * SIZE + i);
            const double angle = 80 * DEGREES * (greville[i] - 0.5);
            x[0] = 25 * sin(angle);
            x[1] = 50 * greville[j];
            x[2] = 25 * cos(angle);
        }
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_add_nurbs(geometry, (int[]){DEGREE, DEGREE}, (int[]){SIZE, SIZE}, knots, knots, points, NULL));
    tag_sides(geometry, 0);
    rm_problem_t *problem = loaded_roof(geometry);
    OK(rm_problem_add_support(problem, S_MIN, RM_SUPPORT_DIAPHRAGM));
    OK(rm_problem_add_support(problem, S_MAX, RM_SUPPORT_DIAPHRAGM));
    OK(rm_problem_add_point_support(problem, points, RM_FIX_UY));
    OK(rm_problem_set_mesh(problem, RM_ALL, DEGREE, SPANS, SPANS));
    return problem;
}

static void time_gradient(const char *what, rm_problem_t *problem) {
    double *gradient = calloc(VALUES, sizeof *gradient);
    at_test_end(free, gradient);
    double first = HUGE_VAL;
    double best = HUGE_VAL;
    for (int repeat = 0; repeat < 2; repeat++) {
        const double start = cpu_seconds();
        const rm_solution_t *solution = solve_anew(problem, 1);
        const double solved = cpu_seconds();
        const rm_solution_t *adjoint = adjoint_of(problem, solution, RM_RESPONSE_ENERGY, NULL);
        OK(rm_solution_gradient(adjoint, RM_DESIGN_POINTS, RM_ALL, VALUES, gradient));
        first = fmin(first, solved - start);
        best = fmin(best, cpu_seconds() - solved);
    }
    printf("Roof, degree 4, 64 x 64: %.2f s for the first solve, %.2f s for the adjoint and the gradient\n", first,
           best);
    report_at_most(what, best / first, 1);
    release_test_objects();
}

TEST(gradient_for_all_control_points) {
    time_gradient("a gradient for 4,624 control points, in first solves", fine_roof());
    rm_problem_t *problem = fine_roof();
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(-20)));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, -10)));
    time_gradient("the same with a pressure and weight", problem);
}
