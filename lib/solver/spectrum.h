/* The lowest eigenvalues of K x = lambda G x above a shift, with a proof that none is missed; or, by the host's
 * solver, with a search for those that could be. */
#ifndef SOLVER_SPECTRUM_H
#define SOLVER_SPECTRUM_H

#include "solver/pencil.h"

typedef struct {
    int count;
    double shift; /* below all that are wanted */
    double limit; /* above which an eigenvalue does not count; it may be HUGE_VAL */
} spectrum_request_t;

typedef struct {
    int found;       /* if that is fewer than were wanted, there are no more, and the arrays are not filled */
    double *values;  /* ascending */
    double next;     /* a bound from above on the one after those, which is tight if it repeats the last */
    double *vectors; /* in scaled unknowns, with x G x = 1 */
} spectrum_t;

/* Finds the spectrum within the run's solve phase, which it leaves for each factorisation. */
rm_status_t find_spectrum(pool_t *pool, run_t *run, pencil_t *pencil, const spectrum_request_t *request,
                          spectrum_t *spectrum);

#endif
