#include "bench.h"

#include "host/run.h"

#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

double now(void) {
    return wall_seconds();
}

static double in_seconds(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

double cpu_seconds(void) {
    struct rusage children;
    EXPECT(getrusage(RUSAGE_CHILDREN, &children) == 0);
    return (double)clock() / CLOCKS_PER_SEC + in_seconds(children.ru_utime) + in_seconds(children.ru_stime);
}

double dgemm_rate(void) {
    enum { N = 1000, REPEATS = 8 };
    double *a = malloc(3 * sizeof(double) * N * N), best = HUGE_VAL;
    EXPECT(a);
    for (int i = 0; i < 3 * N * N; i++)
        a[i] = random_between(-1, 1);
    for (int k = 0; k < REPEATS; k++) {
        const double start = now();
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, N, N, N, 1, a, N, a + N * N, N, 0, a + 2 * N * N, N);
        best = fmin(best, now() - start);
    }
    free(a);
    return 2.0 * N * N * N / best;
}

__attribute__((constructor)) static void introduce(void) {
    openblas_set_num_threads(1);
    printf("%s\nOpenBLAS on one thread, with its %s kernels\n", rm_build_info(), openblas_get_corename());
}

static void report(const char *what, double measured, const char *relation, double target, bool met) {
    printf("  %-72s %9.3g   (%s %g: %s)\n", what, measured, relation, target, met ? "met" : "MISSED");
}

void report_at_most(const char *what, double measured, double target) {
    report(what, measured, "at most", target, measured <= target);
}

void report_at_least(const char *what, double measured, double target) {
    report(what, measured, "at least", target, measured >= target);
}

rm_solution_t *solve_anew(rm_problem_t *problem, int threads) {
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_NODAL));
    OK(rm_problem_set_threads(problem, threads));
    return solve(problem);
}
