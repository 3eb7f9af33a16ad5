/* The spans between the creases are halved over and over. The roughness of a span is how far the map is from a
 * quartic along it. On a smooth map halving divides that by 32. Where it falls far more slowly the span holds a
 * feature, whose height is about that roughness, and the halving goes on until little of the height is left.
 *
 * A steep bead needs more. In a rigid rotation the shell's difference vector turns with the normal, so a mesh that
 * misses the normal by an angle a bends the shell by a / h along a span of length h. That stiffens the patch by a
 * share of about a^2 / h, with h relative to the domain and a^2 averaged along the bead. */
#include "map/features.h"

#include "map/chebyshev.h"

/* The first Chebyshev coefficients that count, of the position and of the tangent. */
enum { ROUGH_ORDER = 5, TANGENT_ORDER = 4 };
/* Lines across each piece of the approximation, and across the whole domain at least. */
enum { LINES_PER_PIECE = 3, LEAST_LINES = 8 };
/* Halvings below a feature's own width. They put 16 to 32 spans across one that is not smooth. */
enum { MOST_LEVELS = 4 };
/* The knots alone make no more elements than this: about 100,000 unknowns. */
enum { MOST_ELEMENTS = 20000 };

/* Relative to the domain: the widest span that is tested for a feature, the widest between two creases that counts
 * as one, and the narrowest that is halved. Each is a little off a power of 2, to be clear of rounding. */
static const double WIDEST = 0.13;
static const double WIDEST_BEAD = 0.26;
static const double NARROWEST = 7e-5;
/* A piece under this share of a span is at least one halving finer, with room for rounding. */
static const double FINER_PIECE = 0.75;
/* A half that keeps this share of a span's roughness holds a feature. Seven waves over the domain keep 1/14. */
static const double SLOW_DECAY = 1.0 / 8;
/* Relative to the size of the surface: less roughness may be the map's noise. */
static const double LEAST_HEIGHT = 1e-6;
/* Of that height: what will do between two creases, which show that it is no noise. */
static const double BEAD_ROUGHNESS = 1e-2;
/* Of that height: a line with less roughness is straight, or stands still at a pole, and has no tangent to speak
 * of. */
static const double LEAST_ROUGHNESS = 1e-5;
/* Shares of a feature's height: the roughness that puts about eight spans on a wave, and that which leaves the
 * stiffness in doubt. */
static const double RESOLVED = 2e-4;
static const double UNRESOLVED = 1e-2;
/* The stiffening that a span may keep, and the sum over all spans that leaves the answer in doubt. */
static const double SLIGHT_STIFFENING = 1e-4;
static const double GRAVE_STIFFENING = 0.1;
/* Lower features count as this share of the highest, or the fringes of a bell would get as many knots as it has. */
static const double FRINGE = 1.0 / 30;
/* Likewise in judging what the knots miss, or the edge of a dimple that they follow well would raise a warning. */
static const double GRAVE_FRINGE = 1.0 / 4;
/* A span is at most this many times as long as its neighbour, as a feature disturbs the shell on every scale. */
static const double GROWTH = 3;
/* Relative to the size of the surface: a approximation that is farther from the map has lost a feature. */
static const double APPROXIMATION_ERROR = 1e-5;

typedef struct map_span {
    double range[2];
    double roughness, level; /* the greatest in it or in any part of it, and the other parameter there */
    double stiffening;
    struct map_span *halves; /* two, once they have been measured */
} map_span_t;

/* One direction of the map. */
typedef struct {
    pool_t *pool;
    const map_t *map;
    const approximation_t *approximation;
    const chebyshev_t *rule;
    int d;
    double least_height, highest;     /* of a feature */
    double_list_t lines, line_shares; /* the other parameter, and the share of its range that each stands for */
    map_span_t *roots; /* between the creases; NULL if the approximation is one polynomial along this direction */
} map_axis_t;

/* The feature that a span lies in. */
typedef struct {
    double height; /* 0 if there is none */
    int levels;    /* of halving, since the span was as wide as the feature */
} span_feature_t;

/* The knots of one direction, and the span that follows its feature worst. */
typedef struct {
    double slack; /* 1, or more where the knots would be too many */
    double_list_t knots;
    double worst_share, worst_param[2];
    double stiffening; /* of all spans together */
} knot_choice_t;

static double relative_width(const map_axis_t *axis, const double range[2]) {
    return (range[1] - range[0]) / basis_range(&axis->approximation->creases[axis->d]);
}

static rm_status_t measure_span(const map_axis_t *axis, double from, double to, map_span_t *span) {
    SCRATCH(scratch);
    map_segment_t *segments;
    double(*x)[3 * CHEBYSHEV_POINTS];
    NEW(&scratch, segments, axis->lines.count);
    NEW(&scratch, x, axis->lines.count);
    for (int i = 0; i < axis->lines.count; i++)
        segments[i] = (map_segment_t){axis->d, axis->lines.items[i], {from, to}};
    TRY(chebyshev_sample(axis->rule, axis->map, axis->lines.count, segments, (double *)x));
    *span = (map_span_t){.range = {from, to}, .level = basis_start(&axis->approximation->creases[1 - axis->d])};
    for (int i = 0; i < axis->lines.count; i++) {
        const double roughness = chebyshev_tail(axis->rule, ROUGH_ORDER, x[i], 3);
        if (roughness > span->roughness) {
            span->roughness = roughness;
            span->level = axis->lines.items[i];
        }
        if (roughness < LEAST_ROUGHNESS * axis->least_height)
            continue;
        double tangents[3 * CHEBYSHEV_POINTS];
        chebyshev_tangents(axis->rule, x[i], tangents);
        const double angle = chebyshev_tail(axis->rule, TANGENT_ORDER, tangents, 3);
        span->stiffening += axis->line_shares.items[i] * angle * angle / relative_width(axis, span->range);
    }
    return RM_OK;
}

static rm_status_t measure_halves(const map_axis_t *axis, map_span_t *span) {
    if (span->halves)
        return RM_OK;
    const double middle = lerp(span->range, 0.5);
    NEW(axis->pool, span->halves, 2);
    TRY(measure_span(axis, span->range[0], middle, &span->halves[0]));
    return measure_span(axis, middle, span->range[1], &span->halves[1]);
}

/* Whether the approximation needed a piece there that is much narrower than the range. */
static bool has_finer_piece(const map_axis_t *axis, const double range[2]) {
    const basis_t *pieces = &axis->approximation->surface.basis[axis->d];
    for (int i = basis_span(pieces, range[0]); i <= basis_span(pieces, range[1]); i++)
        if (pieces->breaks[i] < range[1] &&
            pieces->breaks[i + 1] - pieces->breaks[i] < FINER_PIECE * (range[1] - range[0]))
            return true;
    return false;
}

static bool holds_feature(const map_axis_t *axis, const map_span_t *span, const map_span_t *half) {
    return relative_width(axis, half->range) < WIDEST && span->roughness > axis->least_height &&
           half->roughness > SLOW_DECAY * span->roughness;
}

/* Measures all parts of the span down to the approximation's pieces, as its own points can miss a narrow feature.
 */
static rm_status_t measure_parts(map_axis_t *axis, map_span_t *span) {
    if (relative_width(axis, span->range) < NARROWEST || !has_finer_piece(axis, span->range))
        return RM_OK;
    TRY(measure_halves(axis, span));
    for (int k = 0; k < 2; k++) {
        map_span_t *half = &span->halves[k];
        TRY(measure_parts(axis, half));
        if (half->roughness > span->roughness) {
            span->roughness = half->roughness;
            span->level = half->level;
        }
    }
    if (holds_feature(axis, span, &span->halves[0]) || holds_feature(axis, span, &span->halves[1]))
        axis->highest = greater(axis->highest, span->roughness);
    return RM_OK;
}

static rm_status_t measure_axis(map_axis_t *axis) {
    const basis_t *creases = &axis->approximation->creases[axis->d];
    const basis_t *across = &axis->approximation->surface.basis[1 - axis->d];
    const int per_piece = max_int(LINES_PER_PIECE, LEAST_LINES / across->spans);
    for (int i = 0; i < across->spans; i++)
        for (int k = 0; k < per_piece; k++) {
            const double share = (across->breaks[i + 1] - across->breaks[i]) / basis_range(across);
            PUSH(axis->pool, axis->lines, lerp(across->breaks + i, (k + 0.5) / per_piece));
            PUSH(axis->pool, axis->line_shares, share / per_piece);
        }
    NEW(axis->pool, axis->roots, creases->spans);
    for (int i = 0; i < creases->spans; i++) {
        TRY(measure_span(axis, creases->breaks[i], creases->breaks[i + 1], &axis->roots[i]));
        TRY(measure_parts(axis, &axis->roots[i]));
    }
    return RM_OK;
}

static span_feature_t feature_of_half(const map_axis_t *axis, const map_span_t *span, const map_span_t *half,
                                      span_feature_t feature) {
    if (holds_feature(axis, span, half))
        feature.height = greater(feature.height, greater(span->roughness, FRINGE * axis->highest));
    feature.levels = half->roughness > SLOW_DECAY * feature.height ? 0 : feature.levels + 1;
    return feature;
}

static void note_share(const map_axis_t *axis, const map_span_t *span, double share, knot_choice_t *choice) {
    const basis_t *creases = &axis->approximation->creases[axis->d];
    const double from_end = lesser(span->range[1] - basis_start(creases), basis_end(creases) - span->range[0]);
    if (from_end < DOMAIN_END_MARGIN * basis_range(creases))
        return;
    choice->stiffening += span->stiffening;
    if (share <= choice->worst_share)
        return;
    choice->worst_share = share;
    choice->worst_param[axis->d] = lerp(span->range, 0.5);
    choice->worst_param[1 - axis->d] = span->level;
}

/* Whether a span in a feature needs halving. At a kink that runs askew, halving only adds to the stiffening. */
static rm_status_t needs_halving(const map_axis_t *axis, map_span_t *span, span_feature_t feature, double slack,
                                 bool *needed) {
    const bool rough = span->roughness > RESOLVED * slack * feature.height && feature.levels < MOST_LEVELS;
    const bool stiff = span->stiffening > SLIGHT_STIFFENING * slack * slack;
    *needed = (rough || stiff) && relative_width(axis, span->range) > NARROWEST;
    if (!*needed)
        return RM_OK;
    TRY(measure_halves(axis, span));
    const double left = span->halves[0].stiffening + span->halves[1].stiffening;
    *needed = rough || left < span->stiffening / 2 || feature.levels < MOST_LEVELS;
    return RM_OK;
}

/* Appends the knots inside the span, in ascending order. */
static rm_status_t choose_knots(const map_axis_t *axis, map_span_t *span, span_feature_t feature,
                                knot_choice_t *choice) {
    bool wanted = false;
    if (feature.height > 0) {
        TRY(needs_halving(axis, span, feature, choice->slack, &wanted));
        if (!wanted) {
            note_share(axis, span, span->roughness / greater(feature.height, GRAVE_FRINGE * axis->highest), choice);
            return RM_OK;
        }
    }
    if (!span->halves)
        return RM_OK;
    const int before = choice->knots.count;
    const span_feature_t features[2] = {feature_of_half(axis, span, &span->halves[0], feature),
                                        feature_of_half(axis, span, &span->halves[1], feature)};
    TRY(choose_knots(axis, &span->halves[0], features[0], choice));
    PUSH(axis->pool, choice->knots, span->halves[1].range[0]);
    TRY(choose_knots(axis, &span->halves[1], features[1], choice));
    if (!wanted && choice->knots.count == before + 1)
        choice->knots.count = before;
    return RM_OK;
}

/* Halves each span that is far longer than a neighbour on the same side of a crease. */
static rm_status_t grade_once(const map_axis_t *axis, double_list_t *knots) {
    const basis_t *creases = &axis->approximation->creases[axis->d];
    const double_list_t old = *knots;
    const double *t = old.items;
    *knots = (double_list_t){0};
    for (int i = 0; i + 1 < old.count; i++) {
        const double *root = creases->breaks + basis_span(creases, t[i]);
        const double before = t[i] > root[0] ? t[i] - t[i - 1] : HUGE_VAL;
        const double after = t[i + 1] < root[1] ? t[i + 2] - t[i + 1] : HUGE_VAL;
        PUSH(axis->pool, *knots, t[i]);
        if (t[i + 1] - t[i] > GROWTH * lesser(before, after))
            PUSH(axis->pool, *knots, lerp(t + i, 0.5));
    }
    PUSH(axis->pool, *knots, t[old.count - 1]);
    return RM_OK;
}

static rm_status_t choose_axis(const map_axis_t *axis, double slack, knot_choice_t *choice) {
    const basis_t *creases = &axis->approximation->creases[axis->d];
    *choice = (knot_choice_t){.slack = slack};
    if (!axis->roots)
        return RM_OK;
    for (int i = 0; i < creases->spans; i++) {
        map_span_t *root = &axis->roots[i];
        const bool is_bead = relative_width(axis, root->range) < WIDEST_BEAD &&
                             root->roughness > BEAD_ROUGHNESS * axis->least_height;
        const double height = greater(root->roughness, FRINGE * axis->highest);
        PUSH(axis->pool, choice->knots, root->range[0]);
        TRY(choose_knots(axis, root, (span_feature_t){is_bead ? height : 0, 0}, choice));
    }
    PUSH(axis->pool, choice->knots, basis_end(creases));
    int count_before;
    do {
        count_before = choice->knots.count;
        TRY(grade_once(axis, &choice->knots));
    } while (choice->knots.count > count_before);
    if (choice->knots.count == creases->spans + 1)
        choice->knots.count = 0;
    return RM_OK;
}

static rm_status_t note_unresolved(const map_t *map, const knot_choice_t choices[2], map_features_t *features) {
    const knot_choice_t *worst = &choices[choices[1].worst_share > choices[0].worst_share ? 1 : 0];
    if (worst->worst_share <= UNRESOLVED && choices[0].stiffening + choices[1].stiffening <= GRAVE_STIFFENING)
        return RM_OK;
    features->unresolved = true;
    return map_eval(map, 1, worst->worst_param, features->place);
}

rm_status_t find_map_features(pool_t *pool, const map_t *map, const approximation_t *approximation,
                              map_features_t *features) {
    const box_t box = surface_box(&approximation->surface);
    const chebyshev_t rule = chebyshev_rule();
    SCRATCH(scratch);
    map_axis_t axes[2];
    knot_choice_t choices[2];
    for (int d = 0; d < 2; d++) {
        axes[d] =
            (map_axis_t){&scratch, map, approximation, &rule, d, .least_height = LEAST_HEIGHT * box_size(&box)};
        if (approximation->surface.basis[d].spans > 1)
            TRY(measure_axis(&axes[d]));
    }
    double slack = 1;
    do {
        TRY(choose_axis(&axes[0], slack, &choices[0]));
        TRY(choose_axis(&axes[1], slack, &choices[1]));
        slack *= 2;
    } while ((double)choices[0].knots.count * choices[1].knots.count > MOST_ELEMENTS);
    *features = (map_features_t){.unresolved = approximation->error > APPROXIMATION_ERROR * box_size(&box)};
    vec_copy(approximation->worst, features->place);
    for (int d = 0; d < 2; d++) {
        features->knots[d].count = choices[d].knots.count;
        COPY(pool, features->knots[d].items, choices[d].knots.items, choices[d].knots.count);
    }
    return note_unresolved(map, choices, features);
}
