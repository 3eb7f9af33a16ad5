/* Hosts with threads of their own, and hosts that fork. */
#include "shells.h"
#include "strip.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 8, SAMPLES = 200 };

typedef struct {
    const rm_solution_t *solution;
    const char *path;
    double values[9 * SAMPLES], residual, extreme[4];
    int number;
    bool good;
} job_t;

static pthread_barrier_t together;

static void run_together(void *(*work)(void *), job_t jobs[THREADS]) {
    pthread_t threads[THREADS];
    EXPECT(pthread_barrier_init(&together, NULL, THREADS) == 0);
    for (int k = 0; k < THREADS; k++) {
        jobs[k].number = k;
        EXPECT(pthread_create(&threads[k], NULL, work, &jobs[k]) == 0);
    }
    for (int k = 0; k < THREADS; k++)
        EXPECT(pthread_join(threads[k], NULL) == 0);
    pthread_barrier_destroy(&together);
    for (int k = 0; k < THREADS; k++)
        EXPECT(jobs[k].good);
}

static void *solve_strips(void *argument) {
    job_t *job = argument;
    job->good = true;
    for (int round = 0; round < 4; round++) {
        pthread_barrier_wait(&together);
        job->good &= fabs(strip_cycle(1 + job->number, 4 + (job->number + round) % 7) - 1) < 1e-7;
    }
    return NULL;
}

TEST(eight_threads_solve_at_once) {
    run_together(solve_strips, (job_t[THREADS]){{0}});
}

static void read_solution(job_t *job) {
    double x[SAMPLES][3];
    for (int i = 0; i < SAMPLES; i++)
        memcpy(x[i], VEC(15 * sin(i), 50.0 * i / SAMPLES, 24), sizeof x[i]);
    job->good = !rm_solution_eval(job->solution, RM_FIELD_MOMENT, SAMPLES, x[0], job->values) &&
                !rm_solution_get(job->solution, RM_RESULT_FORCE_RESIDUAL, &job->residual) &&
                !rm_solution_extreme(job->solution, RM_FIELD_MOMENT, RM_ALL, job->extreme, job->extreme + 1) &&
                !rm_solution_write_vtk(job->solution, job->path);
}

static void *read_in_step(void *job) {
    pthread_barrier_wait(&together);
    read_solution(job);
    return NULL;
}

TEST(eight_threads_read_one_solution) {
    job_t alone = {.solution = solve_on(roof(), 3, 6, 6), .path = scratch_path("shared.vtu")}, jobs[THREADS];
    for (int k = 0; k < THREADS; k++)
        jobs[k] = alone;
    run_together(read_in_step, jobs);
    read_solution(&alone);
    for (int k = 0; k < THREADS; k++) {
        ALL_NEAR(jobs[k].values, alone.values, 9 * SAMPLES, 0);
        NEAR(jobs[k].residual, alone.residual, 0);
        ALL_NEAR(jobs[k].extreme, alone.extreme, 4, 0);
    }
}

static void *fail_in_step(void *argument) {
    job_t *job = argument;
    char words[32];
    rm_problem_t *strip = NULL;
    job->good = !rm_last_error()[0] && !strip_create(1, 1, &strip);
    job->good = job->good && rm_problem_set_threads(strip, -1 - job->number) == RM_ERROR_ARGUMENT;
    pthread_barrier_wait(&together);
    (void)snprintf(words, sizeof words, "is %d;", -1 - job->number);
    job->good = job->good && strstr(rm_last_error(), words);
    rm_problem_destroy(strip);
    return NULL;
}

TEST(each_thread_has_its_own_last_error) {
    run_together(fail_in_step, (job_t[THREADS]){{0}});
}

TEST(calls_work_inside_an_openmp_region) {
    double ratios[THREADS];
#pragma omp parallel for num_threads(4) schedule(dynamic)
    for (int k = 0; k < THREADS; k++)
        ratios[k] = strip_cycle(1 + k, 6);
#pragma omp parallel num_threads(2)
#pragma omp single
    ratios[0] *= strip_cycle(2, 6);
    for (int k = 0; k < THREADS; k++)
        NEAR(ratios[k], 1, 1e-7);
}

static int solve_another(void *problem, rm_phase_t phase, double fraction) {
    (void)phase, (void)fraction;
    return !(fabs(strip_cycle(2, 2) - 1) < 1e-7) || rm_problem_clear_loads(problem) != RM_ERROR_ARGUMENT;
}

static int read_another(void *solution, const rm_points_t *at, double *values) {
    return rm_solution_eval(solution, RM_FIELD_THICKNESS, at->count, at->x, values);
}

TEST(a_callback_may_use_other_handles_but_not_its_own) {
    rm_solution_t *first = solve_on(roof(), 3, 4, 4);
    rm_problem_t *problem = roof();
    OK(rm_problem_set_thickness_fn(problem, RM_ALL, read_another, first));
    OK(rm_problem_set_progress_fn(problem, solve_another, problem));
    CLOSE(energy(solve_on(problem, 3, 4, 4)), energy(first), 1e-10);
}

/* GNU OpenMP would wait for ever for the parent's threads. The alarm turns that into a failure. */
TEST(a_forked_child_solves_after_its_parent_has) {
    NEAR(strip_cycle(1, 8), 1, 1e-7);
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(fabs(strip_cycle(2, 8) - 1) < 1e-7 ? 42 : 1);
    }
    int status;
    EXPECT(child > 0 && waitpid(child, &status, 0) == child);
    EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == 42);
}
