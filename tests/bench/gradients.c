/* What a gradient costs, against the solve that it follows. */
#include "adjoints.h"
#include "bench.h"

#include <stdio.h>

/* Returns the least CPU time of the adjoint and the gradient together. */
static double gradient_seconds(rm_problem_t *problem, const rm_solution_t *solution, rm_response_t response,
                               const double *arguments) {
    double least = HUGE_VAL;
    for (int k = 0; k < 3; k++) {
        const double start = cpu_seconds();
        EXPECT(thickness_gradient(adjoint_of(problem, solution, response, arguments), RM_ALL) != 0);
        least = fmin(least, cpu_seconds() - start);
    }
    return least;
}

TEST(gradient_for_all_thicknesses) {
    const struct {
        const char *name;
        rm_response_t response;
        double arguments[6];
    } rows[] = {{"the mass's gradient, in first solves", RM_RESPONSE_MASS, {0}},
                {"the energy's", RM_RESPONSE_ENERGY, {0}},
                {"a displacement's", RM_RESPONSE_DISPLACEMENT, {0, 25, 25, 0, 0, 1}},
                {"that of the failure index at a sharpness of 20", RM_RESPONSE_FAILURE, {20}}};
    rm_problem_t *problem = roof();
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(1e6)));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 64, 64));
    const double start = cpu_seconds();
    const rm_solution_t *solution = solve_anew(problem, 1);
    const double first = cpu_seconds() - start;
    printf("Roof, degree 4, 64 x 64: %.2f s for the first solve\n", first);
    for (int r = 0; r < COUNT(rows); r++)
        report_at_most(rows[r].name,
                       gradient_seconds(problem, solution, rows[r].response, rows[r].arguments) / first, 0.25);
}
