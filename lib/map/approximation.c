/* Piecewise interpolation at Chebyshev points. A piece is halved while its last Chebyshev coefficients, its tail,
 * are large. A kink along a parameter line becomes a break. A lattice of probes then looks for what fell between
 * the points, and the halving goes on until it sees that too. */
#include "map/approximation.h"

#include "base/sort.h"
#include "map/kinks.h"
#include "map/probes.h"
#include "nurbs/validate.h"

#include <float.h>

enum { DEGREE = CHEBYSHEV_DEGREE, TAIL_ORDER = DEGREE - 1 };
/* The limits keep a proxy under 40 MB. Past MANY_SAMPLES, as at a kink that runs askew, only the worst pieces are
 * halved. */
enum { MAX_PIECES = 4096, MAX_SAMPLES = 1 << 20, MANY_SAMPLES = 1 << 17 };

/* Relative to the size of the surface: the tail to get under, and the one that will do past MANY_SAMPLES. A tail
 * under NOISE that halving does not shrink is the map's own noise. */
static const double TOLERANCE = 1e-11, LOOSE_TOLERANCE = 1e-7, NOISE = 1e-6;
/* Relative to the domain: the narrowest piece, and the width under which a rough piece is taken for no noise. */
static const double NARROWEST = 1e-4, NOISE_WIDTH = 1.0 / 64;
/* Noise makes MOST of the domain as rough as the piece, or else a share of it and several times the piece's width.
 * A shallow bead does neither. */
static const double MOST = 0.9, NOISE_SHARE = 0.25, NOISE_PIECES = 2.5;
/* The widths at which a rough piece is searched for a kink. The second finds one beside a narrow smooth feature. */
static const double KINK_SEARCHES[2] = {1.0 / 64, 1.0 / 1024};
/* Close to an end at which the map's slope is infinite, the pieces are narrow and their slopes rough. */
static const double END_MARGIN = 1e-3;
/* An interpolant's error stays under this many tails. A probe that is farther off has found something new. */
static const double ERROR_PER_TAIL = 30;
/* The pieces within this factor of the largest tail are the worst. */
static const double WORST_SHARE = 1.0 / 16;
/* Clear of a span's middle, where symmetry may hide a jump. */
static const double OFF_CENTRE = 0.382;

typedef struct {
    double range[2];
    double tail, parent_tail; /* the latter is 0 for a piece that is not a half of another */
    double roughest_level;    /* the other parameter, on the line that has the tail */
    double misfit;            /* of the probes whose features its points do not see yet, or 0 */
    bool searched;            /* for a kink */
} piece_t;

typedef LIST(piece_t) pieces_t;

typedef struct {
    pool_t *pool;
    const map_t *map;
    rect_t domain;
    chebyshev_t rule;
    pieces_t pieces[2];
    double_list_t kinks[2];   /* ascending, with the domain's ends */
    LIST(map_probe_t) probes; /* at which an earlier fit missed a feature */
    double size, rounding;    /* of the surface, and of its positions */
    bool exhausted;           /* whether a limit has ended the halving */
} fitting_t;

static double piece_width(const piece_t *piece) {
    return piece->range[1] - piece->range[0];
}

static double tolerance(const fitting_t *fitting) {
    return TOLERANCE * fitting->size + 4 * fitting->rounding;
}

static double sample_count(int pieces_r, int pieces_s) {
    return (pieces_r * DEGREE + 1.0) * (pieces_s * DEGREE + 1.0);
}

static rm_status_t start_from_kinks(fitting_t *fitting, int d) {
    double_list_t *kinks = &fitting->kinks[d];
    kinks->count = sort_unique_doubles(kinks->items, kinks->count, 0);
    fitting->pieces[d].count = 0;
    for (int i = 0; i + 1 < kinks->count; i++)
        PUSH(fitting->pool, fitting->pieces[d], (piece_t){.range = {kinks->items[i], kinks->items[i + 1]}});
    return RM_OK;
}

static rm_status_t chebyshev_axis(pool_t *pool, const fitting_t *fitting, int d, fit_axis_t *axis) {
    const pieces_t *pieces = &fitting->pieces[d];
    int *repeats;
    double *breaks;
    NEW(pool, repeats, pieces->count + 1);
    NEW(pool, breaks, pieces->count + 1);
    axis->count = pieces->count * DEGREE + 1;
    NEW(pool, axis->locations, axis->count);
    for (int i = 0; i < pieces->count; i++) {
        repeats[i] = DEGREE;
        breaks[i] = pieces->items[i].range[0];
        for (int j = 0; j <= DEGREE; j++)
            axis->locations[i * DEGREE + j] = lerp(pieces->items[i].range, fitting->rule.point[j]);
    }
    breaks[pieces->count] = fitting->domain.range[d][1];
    return basis_from_breaks(pool, DEGREE, pieces->count, breaks, repeats, &axis->basis);
}

static rm_status_t measure_size(fitting_t *fitting, int count, const double *points) {
    box_t box = box_empty();
    for (int i = 0; i < count; i++)
        box_include(&box, points + 3 * i);
    fitting->size = box_size(&box);
    fitting->rounding = 2 * DBL_EPSILON * greater(norm(box.low), norm(box.high));
    return check_extent(&box);
}

/* A piece's tail is the largest over all lines of the grid. */
static void measure_tails(fitting_t *fitting, const fit_axis_t axes[2], int d, const double *points) {
    const int stride[2] = {3, 3 * axes[0].count};
    for (int i = 0; i < fitting->pieces[d].count; i++) {
        piece_t *piece = &fitting->pieces[d].items[i];
        piece->tail = piece->misfit = 0;
        piece->roughest_level = axes[1 - d].locations[0];
        for (int line = 0; line < axes[1 - d].count; line++) {
            const double *start = points + i * DEGREE * stride[d] + line * stride[1 - d];
            const double tail = chebyshev_tail(&fitting->rule, TAIL_ORDER, start, stride[d]);
            if (tail > piece->tail) {
                piece->tail = tail;
                piece->roughest_level = axes[1 - d].locations[line];
            }
        }
    }
}

/* Each direction is tried on its own line through a probe, so that a bead refines only the one across it. */
static rm_status_t measure_misfits(fitting_t *fitting, const basis_t *basis, int d) {
    const map_probe_t *probes = fitting->probes.items;
    const int count = fitting->probes.count;
    SCRATCH(scratch);
    map_segment_t *segments;
    double(*x)[3 * CHEBYSHEV_POINTS];
    NEW(&scratch, segments, count);
    NEW(&scratch, x, count);
    for (int p = 0; p < count; p++) {
        const double *range = basis->breaks + basis_span(basis, probes[p].param[d]);
        segments[p] = (map_segment_t){d, probes[p].param[1 - d], {range[0], range[1]}};
    }
    TRY(chebyshev_sample(&fitting->rule, fitting->map, count, segments, (double *)x));
    for (int p = 0; p < count; p++) {
        piece_t *piece = &fitting->pieces[d].items[basis_span(basis, probes[p].param[d])];
        double fitted[3];
        chebyshev_interpolate(&fitting->rule, x[p], (probes[p].param[d] - piece->range[0]) / piece_width(piece),
                              fitted);
        const double misfit = distance(fitted, probes[p].x);
        if (misfit > ERROR_PER_TAIL * greater(piece->tail, tolerance(fitting)) && misfit > piece->misfit) {
            piece->misfit = misfit;
            piece->roughest_level = probes[p].param[1 - d];
        }
    }
    return RM_OK;
}

/* A kink's tail shrinks with the piece, though not at every step, so only a wide piece can be noisy. */
static bool is_noisy(const fitting_t *fitting, int d, const piece_t *piece) {
    const double range = rect_width(&fitting->domain, d);
    const bool stalls = piece->parent_tail > 0 && piece->tail > piece->parent_tail / 4;
    if (!stalls || piece->tail >= NOISE * fitting->size || piece_width(piece) <= NOISE_WIDTH * range)
        return false;
    double rough_width = 0;
    for (int i = 0; i < fitting->pieces[d].count; i++)
        if (ERROR_PER_TAIL * fitting->pieces[d].items[i].tail > piece->tail)
            rough_width += piece_width(&fitting->pieces[d].items[i]);
    return rough_width > greater(NOISE_SHARE * range, NOISE_PIECES * piece_width(piece)) ||
           rough_width > MOST * range;
}

/* Writes what halving each piece stands to gain, or 0. A feature that the points do not see yet goes first. */
static void rate_pieces(const fitting_t *fitting, int d, double *gains) {
    const double range = rect_width(&fitting->domain, d);
    for (int i = 0; i < fitting->pieces[d].count; i++) {
        const piece_t *piece = &fitting->pieces[d].items[i];
        const bool divisible = piece_width(piece) > NARROWEST * range + 1e3 * DBL_EPSILON * fabs(piece->range[0]);
        if (divisible && piece->misfit > 0)
            gains[i] = HUGE_VAL;
        else
            gains[i] =
                divisible && !is_noisy(fitting, d, piece) && piece->tail > tolerance(fitting) ? piece->tail : 0;
    }
}

static bool is_new_kink(const fitting_t *fitting, int d, double kink) {
    const double range = rect_width(&fitting->domain, d);
    for (int k = 0; k < fitting->kinks[d].count; k++)
        if (fabs(fitting->kinks[d].items[k] - kink) < NARROWEST * range)
            return false;
    return lesser(kink - fitting->domain.range[d][0], fitting->domain.range[d][1] - kink) > END_MARGIN * range;
}

static bool is_due_for_search(const piece_t *piece, double range) {
    const double width = piece_width(piece) / range;
    const bool passes_second = width <= KINK_SEARCHES[1] && 2 * width > KINK_SEARCHES[1];
    return !piece->searched && width <= KINK_SEARCHES[0] &&
           (passes_second || piece->parent_tail == 0 || 2 * width > KINK_SEARCHES[0]);
}

/* Starts the direction anew if it has further kinks, as the breaks that homed in on them are of no more use. */
static rm_status_t search_for_kinks(fitting_t *fitting, int d, const double *gains, bool *restarted) {
    const int known = fitting->kinks[d].count;
    for (int i = 0; i < fitting->pieces[d].count; i++) {
        piece_t *piece = &fitting->pieces[d].items[i];
        if (gains[i] == 0 || !is_due_for_search(piece, rect_width(&fitting->domain, d)))
            continue;
        const map_segment_t segment = {d, piece->roughest_level, {piece->range[0], piece->range[1]}};
        bool found;
        double kink;
        piece->searched = true;
        TRY(locate_kink(&fitting->rule, fitting->map, &fitting->domain, fitting->rounding, segment, &found, &kink));
        if (found && is_new_kink(fitting, d, kink))
            PUSH(fitting->pool, fitting->kinks[d], kink);
    }
    const int pieces = fitting->kinks[d].count - 1;
    if (pieces > MAX_PIECES || sample_count(pieces, fitting->pieces[1 - d].count) > MAX_SAMPLES)
        fitting->kinks[d].count = known;
    if (fitting->kinks[d].count == known)
        return RM_OK;
    *restarted = true;
    return start_from_kinks(fitting, d);
}

static bool halving_fits(const fitting_t *fitting, double *const gains[2], double threshold) {
    int counts[2] = {0, 0};
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < fitting->pieces[d].count; i++)
            counts[d] += gains[d][i] > threshold ? 2 : 1;
    return max_int(counts[0], counts[1]) <= MAX_PIECES && sample_count(counts[0], counts[1]) <= MAX_SAMPLES;
}

/* Returns the gain past which a piece is halved. Notes it if the limits leave no room for all that should be. */
static double choose_threshold(fitting_t *fitting, double *const gains[2]) {
    double worst = 0;
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < fitting->pieces[d].count; i++)
            worst = gains[d][i] < HUGE_VAL ? greater(worst, gains[d][i]) : worst;
    double threshold = tolerance(fitting);
    if (sample_count(fitting->pieces[0].count, fitting->pieces[1].count) > MANY_SAMPLES)
        threshold = greater(LOOSE_TOLERANCE * fitting->size, WORST_SHARE * worst);
    while (!halving_fits(fitting, gains, threshold)) {
        fitting->exhausted = true;
        threshold = threshold < worst ? 2 * threshold : HUGE_VAL;
    }
    return threshold;
}

static rm_status_t halve_pieces(fitting_t *fitting, int d, const double *gains, double threshold, bool *halved) {
    const pieces_t old = fitting->pieces[d];
    pieces_t *pieces = &fitting->pieces[d];
    *pieces = (pieces_t){0};
    for (int i = 0; i < old.count; i++) {
        const piece_t *piece = &old.items[i];
        const double middle = lerp(piece->range, 0.5);
        if (gains[i] > threshold) {
            PUSH(fitting->pool, *pieces, (piece_t){.range = {piece->range[0], middle}, .parent_tail = piece->tail});
            PUSH(fitting->pool, *pieces, (piece_t){.range = {middle, piece->range[1]}, .parent_tail = piece->tail});
            *halved = true;
        } else {
            PUSH(fitting->pool, *pieces, *piece);
        }
    }
    return RM_OK;
}

static rm_status_t refine_pieces(fitting_t *fitting, bool *changed) {
    SCRATCH(scratch);
    double *gains[2];
    for (int d = 0; d < 2; d++) {
        NEW(&scratch, gains[d], fitting->pieces[d].count);
        rate_pieces(fitting, d, gains[d]);
        TRY(search_for_kinks(fitting, d, gains[d], changed));
    }
    if (*changed)
        return RM_OK;
    const double threshold = choose_threshold(fitting, gains);
    for (int d = 0; d < 2; d++)
        TRY(halve_pieces(fitting, d, gains[d], threshold, changed));
    return RM_OK;
}

/* Refines the pieces until they are smooth and see the features at all known probes, and fits the surface. */
static rm_status_t adapt(pool_t *pool, fitting_t *fitting, surface_t *surface) {
    for (;;) {
        SCRATCH(scratch);
        fit_axis_t axes[2];
        double(*points)[3];
        TRY(chebyshev_axis(&scratch, fitting, 0, &axes[0]));
        TRY(chebyshev_axis(&scratch, fitting, 1, &axes[1]));
        TRY(fit_sample_map(&scratch, axes, fitting->map, &points));
        TRY(measure_size(fitting, axes[0].count * axes[1].count, (double *)points));
        for (int d = 0; d < 2; d++) {
            measure_tails(fitting, axes, d, (double *)points);
            TRY(measure_misfits(fitting, &axes[d].basis, d));
        }
        bool changed = false;
        if (!fitting->exhausted)
            TRY(refine_pieces(fitting, &changed));
        if (!changed) {
            surface_t fitted;
            TRY(fit_surface(&scratch, axes, (double *)points, &fitted));
            return surface_copy(pool, &fitted, surface);
        }
    }
}

/* Keeps the probes that have found something new, and notes the proxy's error. */
static rm_status_t probe_surface(fitting_t *fitting, approximation_t *approximation) {
    const pieces_t *pieces = fitting->pieces;
    SCRATCH(scratch);
    map_probe_t *worst;
    TRY(worst_probes(&scratch, fitting->map, &approximation->surface, &worst));
    approximation->error = 0;
    for (int j = 0; j < pieces[1].count; j++)
        for (int i = 0; i < pieces[0].count; i++) {
            const map_probe_t *probe = &worst[j * pieces[0].count + i];
            const double tail = greater(pieces[0].items[i].tail, pieces[1].items[j].tail);
            if (probe->misfit > ERROR_PER_TAIL * greater(tail, tolerance(fitting)))
                PUSH(fitting->pool, fitting->probes, *probe);
            if (probe->misfit > approximation->error) {
                approximation->error = probe->misfit;
                vec_copy(probe->x, approximation->worst);
            }
        }
    return RM_OK;
}

/* The jump in the partials of `order` where the other parameter is `level`. Raises `scale` to their size. */
static double jump_at(const surface_t *surface, int d, const int spans[2], int order, double level, double *scale) {
    const basis_t *across = &surface->basis[d];
    const int slope = D_R + d;
    const int partial = order == 1 ? slope : D_RR + 2 * d;
    location_t location;
    partials_t end, start;
    location.param[1 - d] = level;
    location.span[1 - d] = basis_span(&surface->basis[1 - d], level);
    location.span[d] = spans[0];
    location.param[d] = across->breaks[spans[0] + 1];
    surface_eval(surface, &location, order, &end);
    location.span[d] = spans[1];
    location.param[d] = across->breaks[spans[1]];
    surface_eval(surface, &location, order, &start);
    *scale = greater(*scale, norm(end.d[partial]) + (order - 1) * norm(end.d[slope]) / basis_range(across));
    return distance(end.d[partial], start.d[partial]);
}

double surface_jump(const surface_t *surface, int d, int before, int after, int order) {
    enum { PROBES = 7 };
    const basis_t *along = &surface->basis[1 - d];
    double jump = 0;
    double scale = 0;
    for (int i = 0; i < PROBES; i++) {
        const double level = basis_start(along) + basis_range(along) * (i + OFF_CENTRE) / PROBES;
        jump = greater(jump, jump_at(surface, d, (const int[2]){before, after}, order, level, &scale));
    }
    return scale > 0 ? jump / scale : 0;
}

static bool is_located_kink(const fitting_t *fitting, int d, double t) {
    for (int k = 0; k < fitting->kinks[d].count; k++)
        if (fitting->kinks[d].items[k] == t)
            return true;
    return false;
}

/* Whether the partials of `order` jump at the start of a piece, by more than the proxy's own error explains. */
static bool jumps(const fitting_t *fitting, const surface_t *surface, int d, int index, int order) {
    enum { LEAST_PROBES = 7 };
    /* Markov's bounds on the first and second derivatives of a polynomial of size 1 on a unit interval. */
    static const double STEEPEST[2] = {2.0 * DEGREE * DEGREE, 4.0 * DEGREE * DEGREE * (DEGREE * DEGREE - 1) / 3};
    const basis_t *along = &surface->basis[1 - d];
    const piece_t *pair = &fitting->pieces[d].items[index - 1];
    const int per_span = 1 + LEAST_PROBES / along->spans;
    double jump = 0;
    double scale = 0;
    for (int span = 0; span < along->spans; span++)
        for (int k = 0; k < per_span; k++) {
            const double level = lerp(along->breaks + span, (k + OFF_CENTRE) / per_span);
            jump = greater(jump, jump_at(surface, d, (const int[2]){index - 1, index}, order, level, &scale));
        }
    double error = 0;
    for (int side = 0; side < 2; side++)
        error += ERROR_PER_TAIL * pair[side].tail * STEEPEST[order - 1] / pow(piece_width(&pair[side]), order);
    return jump > APPROXIMATION_JUMP[order - 1] * scale &&
           (jump > error || is_located_kink(fitting, d, pair[1].range[0]));
}

static rm_status_t find_creases(pool_t *pool, const fitting_t *fitting, int d, approximation_t *approximation) {
    const basis_t *pieces = &approximation->surface.basis[d];
    SCRATCH(scratch);
    double *knots;
    NEW(&scratch, knots, pieces->spans + 3);
    int size = 2;
    knots[0] = knots[1] = basis_start(pieces);
    for (int i = 1; i < pieces->spans; i++) {
        const double from_end =
            lesser(pieces->breaks[i] - basis_start(pieces), basis_end(pieces) - pieces->breaks[i]);
        if (from_end > END_MARGIN * basis_range(pieces) &&
            (jumps(fitting, &approximation->surface, d, i, 1) || jumps(fitting, &approximation->surface, d, i, 2)))
            knots[size++] = pieces->breaks[i];
    }
    knots[size] = knots[size + 1] = basis_end(pieces);
    return basis_create(pool, 1, size, knots, &approximation->creases[d]);
}

rm_status_t approximation_create(pool_t *pool, const map_t *map, const double domain[4],
                                 approximation_t *approximation) {
    SCRATCH(scratch);
    fitting_t fitting = {.pool = &scratch,
                         .map = map,
                         .domain = {{{domain[0], domain[1]}, {domain[2], domain[3]}}},
                         .rule = chebyshev_rule()};
    for (int d = 0; d < 2; d++) {
        PUSH(&scratch, fitting.kinks[d], fitting.domain.range[d][0]);
        PUSH(&scratch, fitting.kinks[d], fitting.domain.range[d][1]);
        TRY(start_from_kinks(&fitting, d));
    }
    /* Each round finds a feature in every element that hides one. What the last one leaves shows in the error. */
    enum { MOST_ROUNDS = 12 };
    for (int round = 1;; round++) {
        SCRATCH(attempt);
        const int known = fitting.probes.count;
        TRY(adapt(&attempt, &fitting, &approximation->surface));
        TRY(probe_surface(&fitting, approximation));
        if (fitting.probes.count == known || fitting.exhausted || round == MOST_ROUNDS) {
            pool_adopt(pool, &attempt);
            break;
        }
    }
    TRY(find_creases(pool, &fitting, 0, approximation));
    return find_creases(pool, &fitting, 1, approximation);
}
