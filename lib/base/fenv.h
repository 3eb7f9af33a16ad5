/* Hosts may trap floating-point exceptions or round another way. The library and MUMPS need the defaults. */
#ifndef BASE_FENV_H
#define BASE_FENV_H

#include <fenv.h>

/* Sets the default floating-point environment, and returns the one that it replaces. */
static inline fenv_t floats_enter(void) {
    fenv_t host;
    (void)fegetenv(&host);
    (void)fesetenv(FE_DFL_ENV);
    return host;
}

/* Restores the environment that floats_enter returned. */
static inline void floats_leave(const fenv_t *host) {
    (void)fesetenv(host);
}

/* Holds the default environment until the scope ends, then restores the thread's own, flags included. It opens
 * each API function that computes, and each OpenMP region. */
#define DEFAULT_FLOATS __attribute__((cleanup(floats_leave), unused)) const fenv_t host_floats = floats_enter()

#endif
