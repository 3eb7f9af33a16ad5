/* A solve's threads, progress reports and timing. */
#include "host/run.h"

#include "base/vec.h"

#include <omp.h>
#include <pthread.h>
#include <time.h>

/* Seconds. A person feels no delay, and a callback that prints or draws costs next to nothing. */
static const double POLL_INTERVAL = 0.1;
/* A fraction of 0 means that a phase begins, so a repeated report gives at least this. */
static const double JUST_BEGUN = 1e-3;

static const double NANOSECOND = 1e-9;

double wall_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + NANOSECOND * (double)now.tv_nsec;
}

/* A forked child has none of its parent's threads, and GNU OpenMP would wait for them for ever. */
static bool forked;

static void note_fork(void) {
    forked = true;
}

static void watch_for_forks(void) {
    (void)pthread_atfork(NULL, NULL, note_fork);
}

int host_threads(const host_t *host) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_for_forks);
    if (forked || omp_in_parallel())
        return 1;
    /* OpenMP ends the process if it cannot start a thread, so never ask for more than can run. */
    return min_int(host->threads > 0 ? host->threads : omp_get_max_threads(), omp_get_num_procs());
}

void host_start_threads(const host_t *host) {
#pragma omp parallel num_threads(host_threads(host))
    {
#pragma omp barrier
    }
}

rm_status_t run_report(run_t *run, double fraction) {
    static const char *const names[PHASES] = {"mesh", "assembly", "ordering", "factorisation", "solve"};
    const host_t *host = run->host;
    CHECK(!host->progress || host->progress(host->progress_context, run->phase, fraction) == 0, RM_ERROR_CANCELLED,
          "the progress callback cancelled the solve in its %s phase", names[run->phase]);
    run->announced = true;
    run->fraction = fraction;
    run->reported_at = wall_seconds();
    return RM_OK;
}

/* Tells whether the host has been told of this phase, and not yet of its end. */
static bool is_under_way(const run_t *run, rm_phase_t phase) {
    return run->announced && run->phase == phase && run->fraction < 1;
}

rm_status_t run_begin(run_t *run, rm_phase_t phase) {
    const bool begun = is_under_way(run, phase);
    run->phase = phase;
    if (!begun)
        TRY(run_report(run, 0));
    run->began = wall_seconds();
    return RM_OK;
}

rm_status_t run_end(run_t *run) {
    run->seconds[run->phase] += wall_seconds() - run->began;
    return run_report(run, 1);
}

void run_prepare(run_t *run, rm_phase_t phase) {
    run->announced = is_under_way(run, phase);
    run->phase = phase;
}

bool run_is_due(const run_t *run) {
    return run && run->host->progress && wall_seconds() - run->reported_at >= POLL_INTERVAL;
}

rm_status_t run_poll(run_t *run) {
    if (!run_is_due(run))
        return RM_OK;
    return run_report(run, run->announced ? greater(run->fraction, JUST_BEGUN) : 0);
}
