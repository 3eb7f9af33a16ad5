/* Time steps, modes and an adjoint by MUMPS on all ranks, each over what the built-in solver gives. It borrows the
 * example's solver, whose ranks run each job that rank 0 announces. */
#define main example_main
#include "../../../examples/c/distributed_mumps.c" // NOLINT(bugprone-suspicious-include)
#undef main

enum { STEP, FREQUENCY, LOAD_FACTOR, GRADIENT, FIGURES };

static int step_ten_times(rm_problem_t *problem, double *energy, double *flops) {
    rm_solution_t *step = NULL;
    int failed = 0;
    for (int k = 0; k < 10 && !failed; k++) {
        rm_solution_t *after;
        failed = rm_problem_solve_step(problem, step, 2e-3, &after);
        rm_solution_destroy(step);
        step = after;
    }
    failed = failed || rm_solution_get(step, RM_RESULT_KINETIC_ENERGY, energy) ||
             rm_solution_get(step, RM_RESULT_FACTORISATION_FLOPS, flops);
    rm_solution_destroy(step);
    return failed;
}

static int third_mode(rm_problem_t *problem, rm_result_t result, double *value, double *flops) {
    rm_solution_t *modes[3];
    const int failed = (result == RM_RESULT_FREQUENCY ? rm_problem_solve_vibration(problem, 3, modes)
                                                      : rm_problem_solve_buckling(problem, 3, modes)) ||
                       rm_solution_get(modes[2], result, value) ||
                       rm_solution_get(modes[2], RM_RESULT_FACTORISATION_FLOPS, flops);
    for (int k = 0; k < 3; k++)
        rm_solution_destroy(modes[k]);
    return failed;
}

static int tip_gradient(rm_problem_t *problem, double *gradient, double *flops) {
    rm_solution_t *solution = NULL;
    rm_solution_t *adjoint = NULL;
    const int failed = rm_problem_solve(problem, &solution) ||
                       rm_problem_solve_adjoint(problem, solution, RM_RESPONSE_DISPLACEMENT,
                                                (double[]){0.5, 0, 0.25, 0, 0, 1}, &adjoint) ||
                       rm_solution_gradient(adjoint, RM_DESIGN_THICKNESS, RM_ALL, 1, gradient) ||
                       rm_solution_get(adjoint, RM_RESULT_FACTORISATION_FLOPS, flops);
    rm_solution_destroy(solution);
    rm_solution_destroy(adjoint);
    return failed;
}

static int find_figures(rm_problem_t *problem, double values[FIGURES], double flops[FIGURES]) {
    return step_ten_times(problem, values + STEP, flops + STEP) ||
           third_mode(problem, RM_RESULT_FREQUENCY, values + FREQUENCY, flops + FREQUENCY) ||
           third_mode(problem, RM_RESULT_LOAD_FACTOR, values + LOAD_FACTOR, flops + LOAD_FACTOR) ||
           tip_gradient(problem, values + GRADIENT, flops + GRADIENT);
}

static int compare_solvers(solver_t *solver) {
    static const char *const names[FIGURES] = {"step", "frequency", "load_factor", "gradient"};
    rm_problem_t *problem = NULL;
    double built_in[FIGURES], distributed[FIGURES], flops[FIGURES];
    const int failed = make_problem(&problem) || rm_problem_set_material(problem, RM_ALL, 2e11, 0.3, 8000) ||
                       rm_problem_set_mesh(problem, RM_ALL, 3, 8, 8) || rm_problem_set_locking_free(problem, 1) ||
                       find_figures(problem, built_in, flops) ||
                       rm_problem_set_solver_fn(problem, solve_distributed, solver) ||
                       find_figures(problem, distributed, flops);
    if (failed)
        (void)fprintf(stderr, "%s\n", rm_last_error());
    else
        for (int k = 0; k < FIGURES; k++)
            printf("%s = %.15g\nown_flops_of_%s = %g\n", names[k], distributed[k] / built_in[k], names[k],
                   flops[k]);
    if (solver->open)
        run_job(solver, END, 0);
    run_job(solver, QUIT, 0);
    rm_problem_destroy(problem);
    return failed;
}

int main(int argc, char **argv) {
    static solver_t solver;
    int rank, provided;
    int failed = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0)
        failed = compare_solvers(&solver);
    else
        while (run_job(&solver, QUIT, 0) != QUIT)
            continue;
    printf("flops_on_rank_%d = %.3g\n", rank, solver.flops);
    MPI_Finalize();
    return failed;
}
