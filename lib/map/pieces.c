/* Refining the pieces of an approximation: halving the rough ones, but not for noise, and breaking them at kinks.
 */
#include "map/pieces.h"

#include "base/sort.h"
#include "map/kinks.h"

#include <float.h>

/* The limits keep an approximation under 40 MB. Past MANY_SAMPLES, as at a kink that runs askew, only the worst
 * pieces are halved. */
enum { MAX_PIECES = 4096, MAX_SAMPLES = 1 << 20, MANY_SAMPLES = 1 << 17 };

/* Relative to the size of the surface: the tail to get under, and the one that will do past MANY_SAMPLES. A tail
 * under NOISE that halving does not shrink is the map's own noise. */
static const double TOLERANCE = 1e-11;
static const double LOOSE_TOLERANCE = 1e-7;
static const double NOISE = 1e-6;
/* Relative to the domain: the narrowest piece, and the width under which a rough piece is taken for no noise. */
static const double NARROWEST = 1e-4;
static const double NOISE_WIDTH = 1.0 / 64;
/* Noise makes MOST of the domain as rough as the piece, or else a share of it and several times the piece's width.
 * A shallow bead does neither. */
static const double MOST = 0.9;
static const double NOISE_SHARE = 0.25;
static const double NOISE_PIECES = 2.5;
/* The widths at which a rough piece is searched for a kink. The second finds one beside a narrow smooth feature. */
static const double KINK_SEARCHES[2] = {1.0 / 64, 1.0 / 1024};
/* The pieces within this factor of the largest tail are the worst. */
static const double WORST_SHARE = 1.0 / 16;
/* Halving shrinks a smooth map's tail five hundredfold. One that keeps this share of it has stalled. */
static const double STALLED = 0.25;
/* A tail sums the rounding of several positions, and so may be this many times as large. */
static const double ROUNDING_PER_TAIL = 4;
/* Relative to its parameter: a piece must be this wide for its points to keep three digits of their spacing. */
static const double PARAMETER_RESOLUTION = 1e3 * DBL_EPSILON;

double piecewise_fit_tolerance(const piecewise_fit_t *fit) {
    return TOLERANCE * fit->size + ROUNDING_PER_TAIL * fit->rounding;
}

static double sample_count(int pieces_r, int pieces_s) {
    return (pieces_r * CHEBYSHEV_DEGREE + 1.0) * (pieces_s * CHEBYSHEV_DEGREE + 1.0);
}

rm_status_t piecewise_fit_restart(piecewise_fit_t *fit, int d) {
    double_list_t *kinks = &fit->kinks[d];
    kinks->count = sort_unique_doubles(kinks->items, kinks->count, 0);
    fit->pieces[d].count = 0;
    for (int i = 0; i + 1 < kinks->count; i++)
        PUSH(fit->pool, fit->pieces[d], (map_piece_t){.range = {kinks->items[i], kinks->items[i + 1]}});
    return RM_OK;
}

/* A kink's tail shrinks with the piece, though not at every step, so only a wide piece can be noisy. */
static bool is_noisy(const piecewise_fit_t *fit, int d, const map_piece_t *piece) {
    const double range = rect_width(&fit->domain, d);
    const bool stalls = piece->parent_tail > 0 && piece->tail > STALLED * piece->parent_tail;
    if (!stalls || piece->tail >= NOISE * fit->size || map_piece_width(piece) <= NOISE_WIDTH * range)
        return false;
    double rough_width = 0;
    for (int i = 0; i < fit->pieces[d].count; i++)
        if (ERROR_PER_TAIL * fit->pieces[d].items[i].tail > piece->tail)
            rough_width += map_piece_width(&fit->pieces[d].items[i]);
    return rough_width > greater(NOISE_SHARE * range, NOISE_PIECES * map_piece_width(piece)) ||
           rough_width > MOST * range;
}

/* Writes what halving each piece stands to gain, or 0. A feature that the points do not see yet goes first. */
static void rate_pieces(const piecewise_fit_t *fit, int d, double *gains) {
    const double range = rect_width(&fit->domain, d);
    for (int i = 0; i < fit->pieces[d].count; i++) {
        const map_piece_t *piece = &fit->pieces[d].items[i];
        const bool divisible =
            map_piece_width(piece) > NARROWEST * range + PARAMETER_RESOLUTION * fabs(piece->range[0]);
        gains[i] = 0;
        if (!divisible)
            continue;
        if (piece->misfit > 0)
            gains[i] = HUGE_VAL;
        else if (piece->tail > piecewise_fit_tolerance(fit) && !is_noisy(fit, d, piece))
            gains[i] = piece->tail;
    }
}

static bool is_new_kink(const piecewise_fit_t *fit, int d, double kink) {
    const double range = rect_width(&fit->domain, d);
    for (int k = 0; k < fit->kinks[d].count; k++)
        if (fabs(fit->kinks[d].items[k] - kink) < NARROWEST * range)
            return false;
    return lesser(kink - fit->domain.range[d][0], fit->domain.range[d][1] - kink) > DOMAIN_END_MARGIN * range;
}

static bool is_due_for_search(const map_piece_t *piece, double range) {
    const double width = map_piece_width(piece) / range;
    const bool passes_second = width <= KINK_SEARCHES[1] && 2 * width > KINK_SEARCHES[1];
    return !piece->searched && width <= KINK_SEARCHES[0] &&
           (passes_second || piece->parent_tail == 0 || 2 * width > KINK_SEARCHES[0]);
}

/* Starts the direction anew if it has further kinks, as the breaks that homed in on them are of no more use. */
static rm_status_t search_for_kinks(piecewise_fit_t *fit, int d, const double *gains, bool *restarted) {
    const int known = fit->kinks[d].count;
    for (int i = 0; i < fit->pieces[d].count; i++) {
        map_piece_t *piece = &fit->pieces[d].items[i];
        if (gains[i] == 0 || !is_due_for_search(piece, rect_width(&fit->domain, d)))
            continue;
        const map_segment_t segment = {d, piece->roughest_level, {piece->range[0], piece->range[1]}};
        bool found;
        double kink;
        piece->searched = true;
        TRY(locate_kink(&fit->rule, fit->map, &fit->domain, fit->rounding, segment, &found, &kink));
        if (found && is_new_kink(fit, d, kink))
            PUSH(fit->pool, fit->kinks[d], kink);
    }
    const int pieces = fit->kinks[d].count - 1;
    if (pieces > MAX_PIECES || sample_count(pieces, fit->pieces[1 - d].count) > MAX_SAMPLES)
        fit->kinks[d].count = known;
    if (fit->kinks[d].count == known)
        return RM_OK;
    *restarted = true;
    return piecewise_fit_restart(fit, d);
}

static bool halving_fits(const piecewise_fit_t *fit, double *const gains[2], double threshold) {
    int counts[2] = {0, 0};
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < fit->pieces[d].count; i++)
            counts[d] += gains[d][i] > threshold ? 2 : 1;
    return max_int(counts[0], counts[1]) <= MAX_PIECES && sample_count(counts[0], counts[1]) <= MAX_SAMPLES;
}

/* Returns the gain past which a piece is halved. Notes it if the limits leave no room for all that should be. */
static double choose_threshold(piecewise_fit_t *fit, double *const gains[2]) {
    double worst = 0;
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < fit->pieces[d].count; i++)
            if (gains[d][i] < HUGE_VAL)
                worst = greater(worst, gains[d][i]);
    double threshold = piecewise_fit_tolerance(fit);
    if (sample_count(fit->pieces[0].count, fit->pieces[1].count) > MANY_SAMPLES)
        threshold = greater(LOOSE_TOLERANCE * fit->size, WORST_SHARE * worst);
    while (!halving_fits(fit, gains, threshold)) {
        fit->exhausted = true;
        threshold = threshold < worst ? 2 * threshold : HUGE_VAL;
    }
    return threshold;
}

static rm_status_t halve_pieces(piecewise_fit_t *fit, int d, const double *gains, double threshold, bool *halved) {
    const map_pieces_t old = fit->pieces[d];
    map_pieces_t *pieces = &fit->pieces[d];
    *pieces = (map_pieces_t){0};
    for (int i = 0; i < old.count; i++) {
        const map_piece_t *piece = &old.items[i];
        const double middle = lerp(piece->range, 0.5);
        if (gains[i] > threshold) {
            PUSH(fit->pool, *pieces, (map_piece_t){.range = {piece->range[0], middle}, .parent_tail = piece->tail});
            PUSH(fit->pool, *pieces, (map_piece_t){.range = {middle, piece->range[1]}, .parent_tail = piece->tail});
            *halved = true;
        } else {
            PUSH(fit->pool, *pieces, *piece);
        }
    }
    return RM_OK;
}

rm_status_t piecewise_fit_refine(piecewise_fit_t *fit, bool *changed) {
    SCRATCH(scratch);
    double *gains[2];
    for (int d = 0; d < 2; d++) {
        NEW(&scratch, gains[d], fit->pieces[d].count);
        rate_pieces(fit, d, gains[d]);
        TRY(search_for_kinks(fit, d, gains[d], changed));
    }
    if (*changed)
        return RM_OK;
    const double threshold = choose_threshold(fit, gains);
    for (int d = 0; d < 2; d++)
        TRY(halve_pieces(fit, d, gains[d], threshold, changed));
    return RM_OK;
}
