/* Benchmarks run on the tests' harness, but a slow figure fails nothing: it is printed beside its target. */
#ifndef TESTS_BENCH_H
#define TESTS_BENCH_H

#include "shells.h"

double now(void);
/* Of this process and its finished children. */
double cpu_seconds(void);
/* Of one thread, at its best, in flops a second. */
double dgemm_rate(void);
void report_at_most(const char *what, double measured, double target);
void report_at_least(const char *what, double measured, double target);
/* A solve from scratch, on a number of threads. */
rm_solution_t *solve_anew(rm_problem_t *problem, int threads);

#endif
