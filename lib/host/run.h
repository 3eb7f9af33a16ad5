/* How the host lets a solve run: threads, memory, progress reports, and the time that each phase took. */
#ifndef HOST_RUN_H
#define HOST_RUN_H

#include "host/budget.h"

enum { PHASES = RM_PHASE_SOLVE + 1 };

/* The host's options. */
typedef struct {
    int threads;         /* 0 follows OpenMP */
    double memory_limit; /* bytes; 0 for the default */
    rm_progress_fn progress;
    void *progress_context;
    rm_solver_fn solver;
    void *solver_context;
} host_t;

/* The progress of one solve. */
typedef struct {
    const host_t *host;
    budget_t budget;
    rm_phase_t phase;
    bool announced;     /* whether the host has been told that the phase has begun */
    double fraction;    /* that it was told last */
    double reported_at; /* by the wall clock */
    double began, seconds[PHASES];
    bool too_coarse;      /* set beside a failure that a finer mesh may cure */
    bool spares_pivoting; /* a stable order that proves unstable is then left so, and its solve may fail */
} run_t;

/* Returns the time of a monotonic clock. */
double wall_seconds(void);
/* Returns the number of threads that a solve may use here and now. */
int host_threads(const host_t *host);
/* Starts OpenMP's threads. They inherit the floating-point environment and outlive the call, so call this while the
 * host's environment still holds: it leaves them as the host would have made them. */
void host_start_threads(const host_t *host);

/* Starts a phase and its timing, and reports that. RM_ERROR_CANCELLED if the host asks to stop. */
rm_status_t run_begin(run_t *run, rm_phase_t phase);
/* Reports the fraction of the phase that is done. RM_ERROR_CANCELLED if the host asks to stop. */
rm_status_t run_report(run_t *run, double fraction);
/* Ends the phase and its timing, and reports that. RM_ERROR_CANCELLED if the host asks to stop. */
rm_status_t run_end(run_t *run);

/* Names the phase that the coming work prepares for. The host hears of it only if that work takes long. */
void run_prepare(run_t *run, rm_phase_t phase);
/* Tells whether the host is due another chance to cancel. Threads may ask at once. */
bool run_is_due(const run_t *run);
/* Repeats the last report if that is due. It costs a look at the clock, and belongs in every loop that can take
 * long. `run` is NULL for work outside a solve. */
rm_status_t run_poll(run_t *run);

#endif
