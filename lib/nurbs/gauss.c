/* Gauss-Legendre rules, from the roots of the Legendre polynomials by Newton's method. */
#include "nurbs/gauss.h"

#include "base/assert.h"

#include <math.h>

/* Each step doubles the digits of a root, of which the first guess has two. */
enum { NEWTON_STEPS = 5 };

/* By the recurrence k P(k) = (2 k - 1) x P(k - 1) - (k - 1) P(k - 2). */
static double legendre(int degree, double x, double *slope) {
    double previous = 1;
    double current = x;
    for (int k = 2; k <= degree; k++) {
        const double next = ((2 * k - 1) * x * current - (k - 1) * previous) / k;
        previous = current;
        current = next;
    }
    *slope = degree * (x * current - previous) / (x * x - 1);
    return current;
}

gauss_t gauss_rule(int count) {
    ASSERT(count >= 1 && count <= MAX_GAUSS);
    gauss_t rule = {.count = count};
    for (int i = 0; i < (count + 1) / 2; i++) {
        double x = cos(M_PI * (4 * i + 3) / (4 * count + 2)); /* Tricomi's estimate of root i */
        double slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        rule.point[i] = (1 - x) / 2;
        rule.point[count - 1 - i] = (1 + x) / 2;
        rule.weight[i] = 1 / ((1 - x * x) * slope * slope);
        rule.weight[count - 1 - i] = rule.weight[i];
    }
    return rule;
}

void gauss_lagrange(const gauss_t *rule, double t, double *value, double *slope) {
    for (int i = 0; i < rule->count; i++) {
        value[i] = 1;
        slope[i] = 0;
        for (int j = 0; j < rule->count; j++) {
            if (j == i)
                continue;
            const double rate = 1 / (rule->point[i] - rule->point[j]);
            const double factor = (t - rule->point[j]) * rate;
            slope[i] = slope[i] * factor + value[i] * rate;
            value[i] *= factor;
        }
    }
}
