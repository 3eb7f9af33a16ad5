#include "adapt/extrapolation.h"

#include "base/vec.h"

/* Changes this small are rounding, and need not shrink. */
static const double NOISE = 1e-10;

void history_add(history_t *history, double change) {
    *history = (history_t){history->count + 1, {change, history->change[0], history->change[1]}};
}

/* The changes to come are taken as a geometric series that at best halves from step to step, with a margin. A
 * sequence that creeps, as a locked one does, so gets a large estimate however small its changes are. One that
 * turns back is taken to stay within its last swings. Two steps can also agree by chance, so a change counts as at
 * least a 25th of the one before it. */
double history_estimate(const history_t *history, bool wary) {
    const double last = fabs(history->change[0]), before = fabs(history->change[1]);
    if (history->count < 2)
        return 1;
    if (greater(last, before) <= NOISE)
        return greater(last, before);
    double ratio = last / before;
    if (history->count > 2)
        ratio = lesser(ratio, greater(0.75, sqrt(last / fabs(history->change[2]))));
    ratio = clamp(ratio, 0.5, history->change[0] * history->change[1] < 0 ? 0.67 : 0.99);
    return lesser(1, greater(2 * last * ratio / (1 - ratio), before / (wary ? 3 : 25)));
}

bool history_stalls(const history_t *history) {
    return history->count >= 2 && fabs(history->change[0]) >= fabs(history->change[1]) / 2;
}
