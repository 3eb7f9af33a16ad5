/* Sums the changes that are still to come as a geometric series. */
#include "adapt/extrapolation.h"

#include "base/vec.h"

/* Changes this small are rounding, and need not shrink. */
static const double NOISE = 1e-10;
/* The ratio of one change to the one before is trusted no lower than the first, and kept off 1 by the second. */
static const double LEAST_RATIO = 0.5;
static const double GREATEST_RATIO = 0.99;
/* A sequence that has turned back stays within its last swings. */
static const double GREATEST_ALTERNATING_RATIO = 0.67;
/* The mean ratio over two steps may replace the last one, but only down to this. */
static const double LEAST_MEAN_RATIO = 0.75;
/* Two steps can agree by chance, so the estimate is at least the change before the last over this. */
static const double CHANCE_DIVISOR = 25;
static const double WARY_CHANCE_DIVISOR = 3;

void history_add(history_t *history, double change) {
    *history = (history_t){history->count + 1, {change, history->change[0], history->change[1]}};
}

/* The changes to come are taken as a geometric series that at best halves from step to step, with a margin. A
 * sequence that creeps, as a locked one does, so gets a large estimate however small its changes are. */
double history_estimate(const history_t *history, bool wary) {
    const double last = fabs(history->change[0]);
    const double before = fabs(history->change[1]);
    if (history->count < 2)
        return 1;
    if (greater(last, before) <= NOISE)
        return greater(last, before);
    double ratio = last / before;
    if (history->count > 2)
        ratio = lesser(ratio, greater(LEAST_MEAN_RATIO, sqrt(last / fabs(history->change[2]))));
    const bool turned_back = history->change[0] * history->change[1] < 0;
    ratio = clamp(ratio, LEAST_RATIO, turned_back ? GREATEST_ALTERNATING_RATIO : GREATEST_RATIO);
    return lesser(1,
                  greater(2 * last * ratio / (1 - ratio), before / (wary ? WARY_CHANCE_DIVISOR : CHANCE_DIVISOR)));
}

bool history_stalls(const history_t *history) {
    return history->count >= 2 && fabs(history->change[0]) >= fabs(history->change[1]) / 2;
}
