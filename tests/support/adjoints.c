/* Adjoints that go when the test ends. */
#include "adjoints.h"

static void release_adjoint(void *adjoint) {
    rm_solution_destroy(adjoint);
}

rm_solution_t *adjoint_of(rm_problem_t *problem, const rm_solution_t *solution, rm_response_t response,
                          const double *arguments) {
    rm_solution_t *adjoint;
    OK(rm_problem_solve_adjoint(problem, solution, response, arguments, &adjoint));
    at_test_end(release_adjoint, adjoint);
    return adjoint;
}

rm_status_t try_adjoint(rm_problem_t *problem, const rm_solution_t *solution, rm_response_t response,
                        const double *arguments) {
    rm_solution_t *adjoint;
    const rm_status_t status = rm_problem_solve_adjoint(problem, solution, response, arguments, &adjoint);
    EXPECT((status == RM_OK) == (adjoint != NULL));
    rm_solution_destroy(adjoint);
    return status;
}

double thickness_gradient(const rm_solution_t *adjoint, int patch) {
    double value;
    OK(rm_solution_gradient(adjoint, RM_DESIGN_THICKNESS, patch, 1, &value));
    return value;
}
