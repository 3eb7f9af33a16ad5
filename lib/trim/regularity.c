#include "trim/regularity.h"

#include "nurbs/gauss.h"

/* Normals that point this much apart over no distance mark a fold; a kink may be as sharp as 179.7 degrees. */
static const double OPPOSITE = -0.999986;

typedef struct {
    location_t location;
    double x[3], normal[3], jacobian;
    bool kept; /* by trimming */
} probe_t;

/* The probes of one direction. They keep a hair inside each span, clear of poles and of the kinks at its ends. */
typedef struct {
    int count, per_span;
    double *param;
    basis_values_t *values;
} probe_axis_t;

static void finish_probe(const partials_t *partials, probe_t *probe) {
    vec_copy(partials->d[D_0], probe->x);
    probe->jacobian = partials_normal(partials, probe->normal);
}

static probe_t probe_at(const surface_t *surface, location_t location) {
    probe_t probe = {.location = location};
    partials_t partials;
    surface_eval(surface, &location, 1, &partials);
    finish_probe(&partials, &probe);
    return probe;
}

/* Whether the normal flips between two neighbours along d, or merely turns fast. */
static bool flips_between(const surface_t *surface, int d, probe_t a, probe_t b, double place[3]) {
    enum { BISECTIONS = 24 };
    const bool across_knot = a.location.span[d] != b.location.span[d];
    for (int step = 0; step < BISECTIONS && !across_knot && dot(a.normal, b.normal) < 0; step++) {
        location_t location = a.location;
        location.param[d] = a.location.param[d] + 0.49 * (b.location.param[d] - a.location.param[d]);
        const probe_t middle = probe_at(surface, location);
        if (dot(a.normal, middle.normal) < dot(middle.normal, b.normal))
            b = middle;
        else
            a = middle;
    }
    vec_copy(a.x, place);
    return dot(a.normal, b.normal) < (across_knot ? OPPOSITE : 0);
}

static rm_status_t probe_axis(pool_t *pool, const basis_t *basis, probe_axis_t *axis) {
    const double margin = 1e-3;
    axis->per_span = max_int(basis->degree + 2, 24 / basis->spans);
    axis->count = axis->per_span * basis->spans;
    NEW(pool, axis->param, axis->count);
    NEW(pool, axis->values, axis->count);
    for (int i = 0; i < axis->count; i++) {
        const int span = i / axis->per_span;
        /* Slightly uneven, so that no probe hits the very middle, where a cubic's slope may vanish. */
        const double even = (double)(i % axis->per_span) / (axis->per_span - 1);
        axis->param[i] = lerp(basis->breaks + span, margin + (1 - 2 * margin) * even * (0.97 + 0.03 * even));
        basis_eval(basis, span, axis->param[i], 1, &axis->values[i]);
    }
    return RM_OK;
}

static void probe_row(const surface_t *surface, const probe_axis_t axes[2], int j, probe_t *row) {
    slice_t slice;
    for (int i = 0; i < axes[0].count; i++) {
        partials_t partials;
        if (i % axes[0].per_span == 0)
            surface_slice(surface, axes[0].values[i].first, &axes[1].values[j], 1, &slice);
        surface_eval_slice(surface, &slice, &axes[0].values[i], 1, &partials);
        row[i].location = (location_t){.span = {i / axes[0].per_span, j / axes[1].per_span},
                                       .param = {axes[0].param[i], axes[1].param[j]}};
        finish_probe(&partials, &row[i]);
    }
}

/* A walk along one line of probes, which adds up the area on each side of the folds that it crosses. */
typedef struct {
    double area[2];
    int side;
    bool turned, folded;   /* whether the normal has turned back, and whether it did so by a flip */
    double x[3], param[2]; /* of the first fold */
} walk_t;

/* The sums over the lines of one direction. */
typedef struct {
    double area, folded_area;
    double largest; /* the most that one line has added to the folded area */
    bool turned;
    fold_t fold; /* where that line folds */
} census_t;

/* What is folded back is the lesser part of a line. */
static void end_walk(walk_t *walk, census_t *census) {
    const double folded = walk->folded ? lesser(walk->area[0], walk->area[1]) : 0;
    census->area += walk->area[0] + walk->area[1];
    census->folded_area += folded;
    census->turned |= walk->turned;
    if (folded > census->largest) {
        census->largest = folded;
        census->fold = (fold_t){.param = {walk->param[0], walk->param[1]}};
        vec_copy(walk->x, census->fold.x);
    }
    *walk = (walk_t){0};
}

/* From probe a to its neighbour b along d, over a strip of this width in the other parameter. */
static void take_step(const surface_t *surface, int d, const probe_t *a, const probe_t *b, double width,
                      walk_t *walk) {
    const double cell = width * (b->location.param[d] - a->location.param[d]);
    const double sum = a->jacobian + b->jacobian;
    const bool across_knot = a->location.span[d] != b->location.span[d];
    if (!(dot(a->normal, b->normal) < (across_knot ? OPPOSITE : 0))) {
        walk->area[walk->side] += cell * sum / 2;
        return;
    }
    /* The Jacobian falls to zero between them, about linearly. */
    walk->area[walk->side] += cell * a->jacobian * (a->jacobian / sum) / 2;
    walk->side = !walk->side;
    walk->turned = true;
    walk->area[walk->side] += cell * b->jacobian * (b->jacobian / sum) / 2;
    if (!walk->folded) {
        walk->folded = flips_between(surface, d, *a, *b, walk->x);
        walk->param[0] = a->location.param[0];
        walk->param[1] = a->location.param[1];
    }
}

static double strip_width(const probe_axis_t *axis, int i) {
    return (axis->param[min_int(i + 1, axis->count - 1)] - axis->param[max_int(i - 1, 0)]) / 2;
}

static void walk_on(const surface_t *surface, int d, const probe_t *a, const probe_t *b, double width, walk_t *walk,
                    census_t *census) {
    if (a->kept && b->kept)
        take_step(surface, d, a, b, width, walk);
    else
        end_walk(walk, census);
}

static fold_t worse_fold(census_t census[2]) {
    for (int d = 0; d < 2; d++)
        census[d].fold.share = census[d].folded_area > 0 ? census[d].folded_area / census[d].area : 0;
    fold_t fold = census[census[1].fold.share > census[0].fold.share].fold;
    fold.has_hairpin = census[0].turned || census[1].turned;
    return fold;
}

/* Walks along every row and every column of probes. */
static rm_status_t find_fold(const surface_t *surface, const trimmed_region_t *region, fold_t *fold) {
    SCRATCH(scratch);
    probe_axis_t axes[2];
    probe_t *rows[2];
    walk_t *columns;
    census_t census[2] = {{0}};
    TRY(probe_axis(&scratch, &surface->basis[0], &axes[0]));
    TRY(probe_axis(&scratch, &surface->basis[1], &axes[1]));
    NEW(&scratch, rows[0], axes[0].count);
    NEW(&scratch, rows[1], axes[0].count);
    NEW(&scratch, columns, axes[0].count);
    for (int j = 0; j < axes[1].count; j++) {
        probe_t *row = rows[j % 2];
        const probe_t *before = rows[1 - j % 2];
        walk_t walk = {0};
        probe_row(surface, axes, j, row);
        for (int i = 0; i < axes[0].count; i++) {
            row[i].kept = !region || region_holds(region, row[i].location.param);
            if (i > 0)
                walk_on(surface, 0, &row[i - 1], &row[i], strip_width(&axes[1], j), &walk, &census[0]);
            if (j > 0)
                walk_on(surface, 1, &before[i], &row[i], strip_width(&axes[0], i), &columns[i], &census[1]);
        }
        end_walk(&walk, &census[0]);
    }
    for (int i = 0; i < axes[0].count; i++)
        end_walk(&columns[i], &census[1]);
    *fold = worse_fold(census);
    return RM_OK;
}

/* Whether the region keeps some of a span, by a grid of points on it. */
static bool keeps_span(const surface_t *surface, const trimmed_region_t *region, const int span[2]) {
    enum { POINTS = 8 };
    if (!region)
        return true;
    for (int j = 0; j < POINTS; j++)
        for (int i = 0; i < POINTS; i++) {
            const double param[2] = {lerp(surface->basis[0].breaks + span[0], (i + 0.5) / POINTS),
                                     lerp(surface->basis[1].breaks + span[1], (j + 0.5) / POINTS)};
            if (region_holds(region, param))
                return true;
        }
    return false;
}

/* The centre of each span tells whether it has any area; its rim may well lie at a pole. */
static rm_status_t check_spans_have_area(const surface_t *surface, const trimmed_region_t *region) {
    const basis_t *r = &surface->basis[0], *s = &surface->basis[1];
    const box_t box = surface_box(surface);
    const double least = 1e-11 * box_size(&box) * box_size(&box) / (basis_range(r) * basis_range(s));
    for (int j = 0; j < s->spans; j++)
        for (int i = 0; i < r->spans; i++) {
            const probe_t centre =
                probe_at(surface, (location_t){.span = {i, j},
                                               .param = {lerp(r->breaks + i, 0.47), lerp(s->breaks + j, 0.52)}});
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

typedef struct {
    int span[2];
    double range[2][2];
} tile_t;

static double tile_area(const surface_t *surface, const gauss_t *rule, const tile_t *tile) {
    basis_values_t along_r[MAX_GAUSS], along_s;
    double area = 0;
    for (int i = 0; i < rule->count; i++)
        basis_eval(&surface->basis[0], tile->span[0], lerp(tile->range[0], rule->point[i]), 1, &along_r[i]);
    for (int j = 0; j < rule->count; j++) {
        slice_t slice;
        basis_eval(&surface->basis[1], tile->span[1], lerp(tile->range[1], rule->point[j]), 1, &along_s);
        surface_slice(surface, surface->basis[0].first[tile->span[0]], &along_s, 1, &slice);
        for (int i = 0; i < rule->count; i++) {
            partials_t partials;
            double normal[3];
            surface_eval_slice(surface, &slice, &along_r[i], 1, &partials);
            area += rule->weight[i] * rule->weight[j] * partials_normal(&partials, normal);
        }
    }
    return area * (tile->range[0][1] - tile->range[0][0]) * (tile->range[1][1] - tile->range[1][0]);
}

/* Quarters the tile until two rules agree. */
static double adaptive_area(const surface_t *surface, const gauss_t rules[2], const tile_t *tile, int depth) {
    const double coarse = tile_area(surface, &rules[0], tile), fine = tile_area(surface, &rules[1], tile);
    if (depth == 0 || fabs(fine - coarse) <= 1e-9 * fine)
        return fine;
    double area = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
        tile_t part = *tile;
        part.range[0][quarter % 2] = lerp(tile->range[0], 0.5);
        part.range[1][quarter / 2] = lerp(tile->range[1], 0.5);
        area += adaptive_area(surface, rules, &part, depth - 1);
    }
    return area;
}

double surface_area(const surface_t *surface) {
    enum { DEPTH = 6 };
    const basis_t *r = &surface->basis[0], *s = &surface->basis[1];
    const gauss_t rules[2] = {gauss_rule(7), gauss_rule(10)};
    double area = 0;
    for (int j = 0; j < s->spans; j++)
        for (int i = 0; i < r->spans; i++) {
            const tile_t tile = {{i, j}, {{r->breaks[i], r->breaks[i + 1]}, {s->breaks[j], s->breaks[j + 1]}}};
            area += adaptive_area(surface, rules, &tile, DEPTH);
        }
    return area;
}

double surface_line_length(const surface_t *surface, int d, double level, const double range[2]) {
    const basis_t *basis = &surface->basis[d];
    const gauss_t rule = gauss_rule(max_int(basis->degree, 4));
    location_t location;
    location.param[1 - d] = level;
    location.span[1 - d] = basis_span(&surface->basis[1 - d], level);
    double length = 0;
    for (int span = basis_span(basis, range[0]); span < basis->spans && basis->breaks[span] < range[1]; span++) {
        const double part[2] = {greater(basis->breaks[span], range[0]), lesser(basis->breaks[span + 1], range[1])};
        location.span[d] = span;
        for (int q = 0; q < rule.count; q++) {
            partials_t partials;
            location.param[d] = lerp(part, rule.point[q]);
            surface_eval(surface, &location, 1, &partials);
            length += rule.weight[q] * (part[1] - part[0]) * norm(partials.d[D_R + d]);
        }
    }
    return length;
}
