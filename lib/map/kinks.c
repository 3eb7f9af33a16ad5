/* Homing in on a kink, by halving a segment towards where the map is roughest. */
#include "map/kinks.h"

#include "base/vec.h"

#include <float.h>

/* Relative to the domain. The search ends at NARROWEST. A smooth map is a polynomial, to rounding, on a segment
 * wider than KINK_WIDTH. A kink must go on for ASIDE, half the size of the smallest feature. */
static const double NARROWEST = 1e-12;
static const double KINK_WIDTH = 3e-5;
static const double ASIDE = 2.5e-3;
/* The tail at a kink shrinks with the segment by far more than this. That of noise, or at a tear, does not. */
static const double LEAST_DECAY = 100;
/* A line beside has the same kink if its tail is at least this share, which lets a bead fade out. */
static const double SAME_KINK = 0.1;
/* Relative to its parameter: the points of a narrower segment would coincide. */
static const double PARAMETER_ROUNDING = 64 * DBL_EPSILON;

/* Moves to the roughest of three overlapping halves, one of which has the kink well inside. */
static rm_status_t roughest_half(const chebyshev_t *rule, const map_t *map, map_segment_t *segment, double *tail) {
    map_segment_t halves[3];
    double tails[3];
    for (int k = 0; k < 3; k++) {
        halves[k] = *segment;
        halves[k].range[0] = lerp(segment->range, k / 4.0);
        halves[k].range[1] = lerp(segment->range, k / 4.0 + 0.5);
    }
    TRY(chebyshev_tails(rule, map, CHEBYSHEV_TAIL_ORDER, 3, halves, tails));
    int roughest = 0;
    for (int k = 1; k < 3; k++)
        if (tails[k] > tails[roughest])
            roughest = k;
    *segment = halves[roughest];
    *tail = tails[roughest];
    return RM_OK;
}

static rm_status_t goes_on_beside(const chebyshev_t *rule, const map_t *map, const rect_t *domain,
                                  const map_segment_t *segment, double tail, bool *goes_on) {
    const double *across = domain->range[1 - segment->d];
    const double step = ASIDE * (across[1] - across[0]);
    map_segment_t beside[2] = {*segment, *segment};
    double tails[2];
    beside[0].level += segment->level - step < across[0] ? step : -step;
    beside[1].level += segment->level + step > across[1] ? -step : step;
    TRY(chebyshev_tails(rule, map, CHEBYSHEV_TAIL_ORDER, 2, beside, tails));
    *goes_on = greater(tails[0], tails[1]) > SAME_KINK * tail;
    return RM_OK;
}

rm_status_t locate_kink(const chebyshev_t *rule, const map_t *map, const rect_t *domain, double rounding,
                        map_segment_t segment, bool *found, double *kink) {
    const double range = rect_width(domain, segment.d);
    double first_tail;
    TRY(chebyshev_tails(rule, map, CHEBYSHEV_TAIL_ORDER, 1, &segment, &first_tail));
    double tail = first_tail;
    map_segment_t clear = segment; /* the last one whose tail stands well above the rounding */
    double clear_tail = tail;
    const double narrowest = NARROWEST * range + PARAMETER_ROUNDING * fabs(segment.range[0]);
    while (tail > rounding && segment.range[1] - segment.range[0] > narrowest) {
        TRY(roughest_half(rule, map, &segment, &tail));
        if (tail > rounding / SAME_KINK) {
            clear = segment;
            clear_tail = tail;
        }
    }
    *kink = lerp(segment.range, 0.5);
    *found = segment.range[1] - segment.range[0] < KINK_WIDTH * range && tail * LEAST_DECAY < first_tail;
    return *found ? goes_on_beside(rule, map, domain, &clear, clear_tail, found) : RM_OK;
}
