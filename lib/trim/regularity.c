/* Finding folds. The normal is followed along the rows and columns of a grid of probes. Where it flips, a line
 * passes onto the other side of a fold, and the lesser side's area counts as folded back. */
#include "trim/regularity.h"

enum {
    LEAST_PROBES = 24, /* along each direction, so that a fold of a few percent of the area holds one */
    BISECTIONS = 24,   /* between two probes: a normal that still turns back over 1e-7 of their distance flips */
    SPAN_POINTS = 8    /* along each side of an element that has no area, to see whether trimming keeps any of it */
};

/* Normals that point this much apart over no distance mark a fold; a kink may be as sharp as 179.7 degrees. */
static const double OPPOSITE = -0.999986;
/* Of a span: the probes keep this far inside it, clear of poles and of the kinks at its ends. */
static const double PROBE_MARGIN = 1e-3;
/* The probes are this uneven, and the other points a little off the middle, where a cubic's slope may vanish. */
static const double UNEVENNESS = 0.03;
static const double BISECTION_FRACTION = 0.49;
static const double OFF_CENTRE[2] = {0.47, 0.52};
/* Relative to that of a square as large as the surface: a smaller Jacobian is rounding. */
static const double LEAST_JACOBIAN = 1e-11;

typedef struct {
    location_t location;
    double x[3], normal[3], jacobian;
    bool kept; /* by trimming */
} normal_probe_t;

/* The probes of one direction. */
typedef struct {
    int count, per_span;
    double *param;
    basis_values_t *values;
} normal_probe_axis_t;

static void finish_probe(const partials_t *partials, normal_probe_t *probe) {
    vec_copy(partials->d[D_0], probe->x);
    probe->jacobian = partials_normal(partials, probe->normal);
}

static normal_probe_t probe_at(const surface_t *surface, location_t location) {
    normal_probe_t probe = {.location = location};
    partials_t partials;
    surface_eval(surface, &location, 1, &partials);
    finish_probe(&partials, &probe);
    return probe;
}

/* Whether the normals of two neighbours along d point apart, by more than a kink between them explains. */
static bool turns_back(const normal_probe_t *a, const normal_probe_t *b, int d) {
    const bool across_knot = a->location.span[d] != b->location.span[d];
    return dot(a->normal, b->normal) < (across_knot ? OPPOSITE : 0);
}

/* Whether the normal flips between two neighbours along d, or merely turns fast. The bisection follows the half
 * over which it turns more, which no predicate of one point tells. */
static bool flips_between(const surface_t *surface, int d, normal_probe_t a, normal_probe_t b, double x[3]) {
    const bool across_knot = a.location.span[d] != b.location.span[d];
    for (int step = 0; step < BISECTIONS; step++) {
        if (across_knot || !turns_back(&a, &b, d))
            break;
        location_t location = a.location;
        location.param[d] = a.location.param[d] + BISECTION_FRACTION * (b.location.param[d] - a.location.param[d]);
        const normal_probe_t middle = probe_at(surface, location);
        if (dot(a.normal, middle.normal) < dot(middle.normal, b.normal))
            b = middle;
        else
            a = middle;
    }
    vec_copy(a.x, x);
    return turns_back(&a, &b, d);
}

static rm_status_t probe_axis(pool_t *pool, const basis_t *basis, normal_probe_axis_t *axis) {
    axis->per_span = max_int(basis->degree + 2, LEAST_PROBES / basis->spans);
    axis->count = axis->per_span * basis->spans;
    NEW(pool, axis->param, axis->count);
    NEW(pool, axis->values, axis->count);
    for (int span = 0; span < basis->spans; span++)
        for (int k = 0; k < axis->per_span; k++) {
            const int i = span * axis->per_span + k;
            const double even = (double)k / (axis->per_span - 1);
            const double distortion = 1 - UNEVENNESS + UNEVENNESS * even;
            axis->param[i] = lerp(basis->breaks + span, PROBE_MARGIN + (1 - 2 * PROBE_MARGIN) * even * distortion);
            basis_eval(basis, span, axis->param[i], 1, &axis->values[i]);
        }
    return RM_OK;
}

static void probe_row(const surface_t *surface, const normal_probe_axis_t axes[2], int j, normal_probe_t *row) {
    const int span_s = j / axes[1].per_span;
    for (int span = 0; span < surface->basis[0].spans; span++) {
        slice_t slice;
        surface_slice(surface, surface->basis[0].first[span], &axes[1].values[j], 1, &slice);
        for (int i = span * axes[0].per_span; i < (span + 1) * axes[0].per_span; i++) {
            partials_t partials;
            surface_eval_slice(surface, &slice, &axes[0].values[i], 1, &partials);
            row[i].location = (location_t){.span = {span, span_s}, .param = {axes[0].param[i], axes[1].param[j]}};
            finish_probe(&partials, &row[i]);
        }
    }
}

/* A walk along one line of probes, which adds up the area on each side of the folds that it crosses. */
typedef struct {
    int d; /* the direction of the line */
    double area[2];
    int side;
    bool turned, folded;   /* whether the normal has turned back, and whether it did so by a flip */
    double x[3], param[2]; /* of the first fold */
} fold_walk_t;

/* The sums over the lines of one direction. */
typedef struct {
    double area, folded_area;
    double largest; /* the most that one line has added to the folded area */
    bool turned;
    fold_t fold; /* where that line folds */
} fold_sums_t;

/* What is folded back is the lesser part of a line. */
static void end_walk(fold_walk_t *walk, fold_sums_t *sums) {
    const double folded = walk->folded ? lesser(walk->area[0], walk->area[1]) : 0;
    sums->area += walk->area[0] + walk->area[1];
    sums->folded_area += folded;
    sums->turned = sums->turned || walk->turned;
    if (folded > sums->largest) {
        sums->largest = folded;
        sums->fold = (fold_t){.param = {walk->param[0], walk->param[1]}};
        vec_copy(walk->x, sums->fold.x);
    }
    *walk = (fold_walk_t){.d = walk->d};
}

/* From probe a to its neighbour b along d, over a strip of this width in the other parameter. */
static void take_step(const surface_t *surface, int d, const normal_probe_t *a, const normal_probe_t *b,
                      double width, fold_walk_t *walk) {
    const double cell = width * (b->location.param[d] - a->location.param[d]);
    const double sum = a->jacobian + b->jacobian;
    if (!turns_back(a, b, d)) {
        walk->area[walk->side] += cell * sum / 2;
        return;
    }
    /* The Jacobian falls to zero between them, about linearly. */
    walk->area[walk->side] += cell * a->jacobian * (a->jacobian / sum) / 2;
    walk->side = 1 - walk->side;
    walk->turned = true;
    walk->area[walk->side] += cell * b->jacobian * (b->jacobian / sum) / 2;
    if (!walk->folded) {
        walk->folded = flips_between(surface, d, *a, *b, walk->x);
        walk->param[0] = a->location.param[0];
        walk->param[1] = a->location.param[1];
    }
}

static double strip_width(const normal_probe_axis_t *axis, int i) {
    return (axis->param[min_int(i + 1, axis->count - 1)] - axis->param[max_int(i - 1, 0)]) / 2;
}

static void walk_on(const surface_t *surface, const normal_probe_t *a, const normal_probe_t *b, double width,
                    fold_walk_t *walk, fold_sums_t *sums) {
    if (a->kept && b->kept)
        take_step(surface, walk->d, a, b, width, walk);
    else
        end_walk(walk, sums);
}

static fold_t worse_fold(fold_sums_t sums[2]) {
    for (int d = 0; d < 2; d++)
        sums[d].fold.share = sums[d].folded_area > 0 ? sums[d].folded_area / sums[d].area : 0;
    fold_t fold = sums[1].fold.share > sums[0].fold.share ? sums[1].fold : sums[0].fold;
    fold.has_hairpin = sums[0].turned || sums[1].turned;
    return fold;
}

/* Walks along every row and every column of probes. */
static rm_status_t find_fold(const surface_t *surface, const trimmed_region_t *region, fold_t *fold) {
    SCRATCH(scratch);
    normal_probe_axis_t axes[2];
    normal_probe_t *row, *spare;
    fold_walk_t *columns;
    fold_sums_t sums[2] = {{0}};
    TRY(probe_axis(&scratch, &surface->basis[0], &axes[0]));
    TRY(probe_axis(&scratch, &surface->basis[1], &axes[1]));
    NEW(&scratch, row, axes[0].count);
    NEW(&scratch, spare, axes[0].count);
    NEW(&scratch, columns, axes[0].count);
    for (int i = 0; i < axes[0].count; i++)
        columns[i].d = 1;
    for (int j = 0; j < axes[1].count; j++) {
        normal_probe_t *before = row;
        row = spare;
        spare = before;
        fold_walk_t walk = {.d = 0};
        probe_row(surface, axes, j, row);
        for (int i = 0; i < axes[0].count; i++) {
            row[i].kept = !region || region_holds(region, row[i].location.param);
            if (i > 0)
                walk_on(surface, &row[i - 1], &row[i], strip_width(&axes[1], j), &walk, &sums[0]);
            if (j > 0)
                walk_on(surface, &before[i], &row[i], strip_width(&axes[0], i), &columns[i], &sums[1]);
        }
        end_walk(&walk, &sums[0]);
    }
    for (int i = 0; i < axes[0].count; i++)
        end_walk(&columns[i], &sums[1]);
    *fold = worse_fold(sums);
    return RM_OK;
}

/* Whether the region keeps some of a span, by a grid of points on it. */
static bool keeps_span(const surface_t *surface, const trimmed_region_t *region, const int span[2]) {
    if (!region)
        return true;
    for (int j = 0; j < SPAN_POINTS; j++)
        for (int i = 0; i < SPAN_POINTS; i++) {
            const double param[2] = {lerp(surface->basis[0].breaks + span[0], (i + 0.5) / SPAN_POINTS),
                                     lerp(surface->basis[1].breaks + span[1], (j + 0.5) / SPAN_POINTS)};
            if (region_holds(region, param))
                return true;
        }
    return false;
}

/* The centre of each span tells whether it has any area; its sides may well lie at a pole. */
static rm_status_t check_spans_have_area(const surface_t *surface, const trimmed_region_t *region) {
    const basis_t *r = &surface->basis[0];
    const basis_t *s = &surface->basis[1];
    const box_t box = surface_box(surface);
    const double least = LEAST_JACOBIAN * box_size(&box) * box_size(&box) / (basis_range(r) * basis_range(s));
    for (int j = 0; j < s->spans; j++)
        for (int i = 0; i < r->spans; i++) {
            const normal_probe_t centre = probe_at(
                surface,
                (location_t){.span = {i, j},
                             .param = {lerp(r->breaks + i, OFF_CENTRE[0]), lerp(s->breaks + j, OFF_CENTRE[1])}});
            CHECK(centre.jacobian > least || !keeps_span(surface, region, centre.location.span), RM_ERROR_GEOMETRY,
                  "the patch has no area at " PLACE ", for r from %g to %g and s from %g to %g", XYZ(centre.x),
                  r->breaks[i], r->breaks[i + 1], s->breaks[j], s->breaks[j + 1]);
        }
    return RM_OK;
}

rm_status_t surface_check(const surface_t *surface, const trimmed_region_t *region, double most, fold_t *fold) {
    TRY(check_spans_have_area(surface, region));
    /* Asking the region about every probe is slow, and few surfaces need it. */
    TRY(find_fold(surface, NULL, fold));
    if (fold->share > 0 && region) {
        TRY(find_fold(surface, region, fold));
        fold->has_hairpin = true; /* it may still lie in an element that is cut */
    }
    CHECK(fold->share <= most, RM_ERROR_GEOMETRY,
          "the patch folds over at " PLACE ", near r = %g, s = %g: %.2g%% of its area is folded back", XYZ(fold->x),
          fold->param[0], fold->param[1], 100 * fold->share);
    return RM_OK;
}
