/* Searches in one variable: the root of a function on a bracket, and the point at which a predicate changes. */
#ifndef BASE_ROOTS_H
#define BASE_ROOTS_H

#include "base/status.h"

#include <stdbool.h>

/* A function of one variable. A callback that can fail notes that in its context and returns 0, which ends a
 * search. */
typedef double scalar_fn(void *context, double t);

/* Returns a root of the function between t[0] and t[1], to rounding. Its values there are given, and differ in
 * sign, with 0 counting as negative. */
double find_root(scalar_fn *function, void *context, const double t[2], const double values[2]);
/* Returns a root as find_root does, but stops once a step is within `precision`. That suits a noisy function. */
double find_root_within(scalar_fn *function, void *context, const double t[2], const double values[2],
                        double precision);

/* Writes whether a condition holds at t. */
typedef rm_status_t predicate_fn(void *context, double t, bool *holds);

/* Halves the range `steps` times round a point at which the predicate changes. It holds at range[0] and not at
 * range[1], both before and after; either end may be the greater. Fails only if the predicate does. */
rm_status_t bisect_predicate(predicate_fn *predicate, void *context, int steps, double range[2]);

/* The state of find_root, which is regula falsi with the Illinois rule. It is for callers that evaluate many
 * brackets in one batch. */
typedef struct {
    double at[2], value[2]; /* the values differ in sign, with 0 counting as negative */
    double next;            /* where to evaluate, and in the end the root */
    double precision;       /* a step that ends the search */
    int moved;              /* the end that moved last, or -1 */
    int steps;
} bracket_t;

/* Returns the bracket from a to b, with its first point to evaluate. */
bracket_t bracket_open(double a, double value_a, double b, double value_b);
/* Narrows the bracket by the value at `next`, and returns whether to go on. */
bool bracket_narrow(bracket_t *bracket, double value);

#endif
