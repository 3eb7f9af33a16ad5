#include "steps.h"

static void destroy_step(void *step) {
    rm_solution_destroy(step);
}

rm_solution_t *step_after(rm_problem_t *problem, const rm_solution_t *before, double dt) {
    return run_steps(problem, before, dt, 1);
}

rm_solution_t *run_steps(rm_problem_t *problem, const rm_solution_t *before, double dt, int count) {
    rm_solution_t *last = NULL;
    for (int k = 0; k < count; k++) {
        rm_solution_t *after;
        const rm_status_t status = rm_problem_solve_step(problem, last ? last : before, dt, &after);
        rm_solution_destroy(last);
        OK(status);
        last = after;
    }
    at_test_end(destroy_step, last);
    return last;
}

double total_energy(const rm_solution_t *step) {
    return energy(step) + result(step, RM_RESULT_KINETIC_ENERGY);
}

int call_history(void *context, const rm_points_t *at, double *values) {
    const history_t *history = context;
    for (long i = 0; i < at->count; i++)
        history->fn(at->time, at->x + 3 * i, values + history->width * i);
    return 0;
}
