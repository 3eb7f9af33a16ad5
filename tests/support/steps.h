/* Runs of time steps. */
#ifndef TESTS_STEPS_H
#define TESTS_STEPS_H

#include "shells.h"

/* Returns the step after a solution or NULL. It goes when the test ends. */
rm_solution_t *step_after(rm_problem_t *problem, const rm_solution_t *before, double dt);
/* Returns the last of `count` equal steps, and keeps none of the others. */
rm_solution_t *run_steps(rm_problem_t *problem, const rm_solution_t *before, double dt, int count);
/* Returns the strain energy and the kinetic energy together. */
double total_energy(const rm_solution_t *step);

/* Writes the values of a load or a motion at one point and time. */
typedef void (*history_fn)(double time, const double x[3], double *values);

typedef struct {
    history_fn fn;
    int width;
} history_t;

/* The callback whose context is a history_t. */
int call_history(void *context, const rm_points_t *at, double *values);

#endif
