/* Searches in one variable: regula falsi and bisection. */
#include "base/roots.h"

#include "base/vec.h"

#include <float.h>

enum {
    SECANT_STEPS = 12, /* enough for a smooth function; after them every other step bisects */
    MOST_STEPS = 120   /* leaves a bisection for each bit of a double */
};

/* A step below this fraction of the ends' sizes is rounding. */
static const double ROOT_PRECISION = 4 * DBL_EPSILON;

static void choose_next(bracket_t *bracket) {
    const double secant = bracket->value[0] / (bracket->value[0] - bracket->value[1]);
    const bool secant_inside = secant >= 0 && secant <= 1;
    /* Bisection bounds the work on a function that jumps or is flat. */
    const bool bisection_due = bracket->steps > SECANT_STEPS && bracket->steps % 2 == 1;
    bracket->next = lerp(bracket->at, secant_inside && !bisection_due ? secant : 0.5);
}

bracket_t bracket_open(double a, double value_a, double b, double value_b) {
    bracket_t bracket = {
        .at = {a, b}, .value = {value_a, value_b}, .precision = ROOT_PRECISION * (fabs(a) + fabs(b)), .moved = -1};
    choose_next(&bracket);
    return bracket;
}

bool bracket_narrow(bracket_t *bracket, double value) {
    if (value == 0)
        return false;
    const int end = (value > 0) == (bracket->value[1] > 0) ? 1 : 0;
    const double last = bracket->next;
    bracket->at[end] = last;
    bracket->value[end] = value;
    /* The Illinois rule: an end that stays twice counts half. */
    if (bracket->moved == end)
        bracket->value[1 - end] /= 2;
    bracket->moved = end;
    bracket->steps++;
    choose_next(bracket);
    return fabs(bracket->next - last) > bracket->precision && bracket->steps < MOST_STEPS;
}

double find_root_within(scalar_fn *function, void *context, const double t[2], const double values[2],
                        double precision) {
    bracket_t bracket = bracket_open(t[0], values[0], t[1], values[1]);
    bracket.precision = greater(bracket.precision, precision);
    while (bracket_narrow(&bracket, function(context, bracket.next)))
        continue;
    return bracket.next;
}

double find_root(scalar_fn *function, void *context, const double t[2], const double values[2]) {
    return find_root_within(function, context, t, values, 0);
}

rm_status_t bisect_predicate(predicate_fn *predicate, void *context, int steps, double range[2]) {
    for (int step = 0; step < steps; step++) {
        const double middle = lerp(range, 0.5);
        bool holds = false;
        TRY(predicate(context, middle, &holds));
        range[holds ? 0 : 1] = middle;
    }
    return RM_OK;
}
