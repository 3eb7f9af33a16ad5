/* Piecewise interpolation at Chebyshev points. A piece is halved while its last Chebyshev coefficients, its tail,
 * are large. A kink along a parameter line becomes a break. A lattice of probes then looks for what fell between
 * the points, and the halving goes on until it sees that too. */
#include "map/approximation.h"

#include "nurbs/validate.h"

#include <float.h>

/* Each round finds a feature in every element that hides one. What the last one leaves shows in the error. */
enum { MOST_ROUNDS = 12 };

/* Relative to their distance from the origin: the rounding of a map's positions, from its last few operations. */
static const double POSITION_ROUNDING = 2 * DBL_EPSILON;

static rm_status_t chebyshev_axis(pool_t *pool, const piecewise_fit_t *fit, int d, fit_axis_t *axis) {
    const map_pieces_t *pieces = &fit->pieces[d];
    int *repeats;
    double *breaks;
    NEW(pool, repeats, pieces->count + 1);
    NEW(pool, breaks, pieces->count + 1);
    axis->count = pieces->count * CHEBYSHEV_DEGREE + 1;
    NEW(pool, axis->locations, axis->count);
    for (int i = 0; i < pieces->count; i++) {
        repeats[i] = CHEBYSHEV_DEGREE;
        breaks[i] = pieces->items[i].range[0];
        for (int j = 0; j <= CHEBYSHEV_DEGREE; j++)
            axis->locations[i * CHEBYSHEV_DEGREE + j] = lerp(pieces->items[i].range, fit->rule.point[j]);
    }
    breaks[pieces->count] = fit->domain.range[d][1];
    return basis_from_breaks(pool, CHEBYSHEV_DEGREE, pieces->count, breaks, repeats, &axis->basis);
}

static rm_status_t measure_size(piecewise_fit_t *fit, int count, const double *points) {
    box_t box = box_empty();
    for (int i = 0; i < count; i++)
        box_include(&box, points + 3 * i);
    fit->size = box_size(&box);
    fit->rounding = POSITION_ROUNDING * greater(norm(box.low), norm(box.high));
    return check_extent(&box);
}

/* A piece's tail is the largest over all lines of the grid. */
static void measure_tails(piecewise_fit_t *fit, const fit_axis_t axes[2], int d, const double *points) {
    const int stride[2] = {3, 3 * axes[0].count};
    for (int i = 0; i < fit->pieces[d].count; i++) {
        map_piece_t *piece = &fit->pieces[d].items[i];
        piece->tail = 0;
        piece->misfit = 0;
        piece->roughest_level = axes[1 - d].locations[0];
        for (int line = 0; line < axes[1 - d].count; line++) {
            const double *start = points + i * CHEBYSHEV_DEGREE * stride[d] + line * stride[1 - d];
            const double tail = chebyshev_tail(&fit->rule, CHEBYSHEV_TAIL_ORDER, start, stride[d]);
            if (tail > piece->tail) {
                piece->tail = tail;
                piece->roughest_level = axes[1 - d].locations[line];
            }
        }
    }
}

/* Each direction is tried on its own line through a probe, so that a bead refines only the one across it. */
static rm_status_t measure_misfits(piecewise_fit_t *fit, const basis_t *basis, int d) {
    const map_probe_t *probes = fit->probes.items;
    const int count = fit->probes.count;
    SCRATCH(scratch);
    map_segment_t *segments;
    double(*x)[3 * CHEBYSHEV_POINTS];
    NEW(&scratch, segments, count);
    NEW(&scratch, x, count);
    for (int p = 0; p < count; p++) {
        const double *range = basis->breaks + basis_span(basis, probes[p].param[d]);
        segments[p] = (map_segment_t){d, probes[p].param[1 - d], {range[0], range[1]}};
    }
    TRY(chebyshev_sample(&fit->rule, fit->map, count, segments, (double *)x));
    for (int p = 0; p < count; p++) {
        map_piece_t *piece = &fit->pieces[d].items[basis_span(basis, probes[p].param[d])];
        double fitted[3];
        chebyshev_interpolate(&fit->rule, x[p], (probes[p].param[d] - piece->range[0]) / map_piece_width(piece),
                              fitted);
        const double misfit = distance(fitted, probes[p].x);
        if (misfit > ERROR_PER_TAIL * greater(piece->tail, piecewise_fit_tolerance(fit)) &&
            misfit > piece->misfit) {
            piece->misfit = misfit;
            piece->roughest_level = probes[p].param[1 - d];
        }
    }
    return RM_OK;
}

/* Refines the pieces until they are smooth and see the features at all known probes, and fits the surface. */
static rm_status_t adapt(pool_t *pool, piecewise_fit_t *fit, surface_t *surface) {
    for (;;) {
        SCRATCH(scratch);
        fit_axis_t axes[2];
        double(*points)[3];
        TRY(chebyshev_axis(&scratch, fit, 0, &axes[0]));
        TRY(chebyshev_axis(&scratch, fit, 1, &axes[1]));
        TRY(fit_sample_map(&scratch, axes, fit->map, &points));
        TRY(measure_size(fit, axes[0].count * axes[1].count, (double *)points));
        for (int d = 0; d < 2; d++) {
            measure_tails(fit, axes, d, (double *)points);
            TRY(measure_misfits(fit, &axes[d].basis, d));
        }
        bool changed = false;
        if (!fit->exhausted)
            TRY(piecewise_fit_refine(fit, &changed));
        if (!changed) {
            surface_t fitted;
            TRY(fit_surface(&scratch, axes, (double *)points, &fitted));
            return surface_copy(pool, &fitted, surface);
        }
    }
}

/* Keeps the probes that have found something new, and notes the approximation's error. */
static rm_status_t probe_surface(piecewise_fit_t *fit, approximation_t *approximation) {
    const map_pieces_t *pieces = fit->pieces;
    SCRATCH(scratch);
    map_probe_t *worst;
    TRY(worst_probes(&scratch, fit->map, &approximation->surface, &worst));
    approximation->error = 0;
    for (int j = 0; j < pieces[1].count; j++)
        for (int i = 0; i < pieces[0].count; i++) {
            const map_probe_t *probe = &worst[j * pieces[0].count + i];
            const double tail = greater(pieces[0].items[i].tail, pieces[1].items[j].tail);
            if (probe->misfit > ERROR_PER_TAIL * greater(tail, piecewise_fit_tolerance(fit)))
                PUSH(fit->pool, fit->probes, *probe);
            if (probe->misfit > approximation->error) {
                approximation->error = probe->misfit;
                vec_copy(probe->x, approximation->worst);
            }
        }
    return RM_OK;
}

rm_status_t approximation_create(pool_t *pool, const map_t *map, const double domain[4],
                                 approximation_t *approximation) {
    SCRATCH(scratch);
    piecewise_fit_t fit = {.pool = &scratch,
                           .map = map,
                           .domain = {{{domain[0], domain[1]}, {domain[2], domain[3]}}},
                           .rule = chebyshev_rule()};
    for (int d = 0; d < 2; d++) {
        PUSH(&scratch, fit.kinks[d], fit.domain.range[d][0]);
        PUSH(&scratch, fit.kinks[d], fit.domain.range[d][1]);
        TRY(piecewise_fit_restart(&fit, d));
    }
    for (int round = 1;; round++) {
        SCRATCH(attempt);
        const int known = fit.probes.count;
        TRY(adapt(&attempt, &fit, &approximation->surface));
        TRY(probe_surface(&fit, approximation));
        if (fit.probes.count == known || fit.exhausted || round == MOST_ROUNDS) {
            pool_adopt(pool, &attempt);
            break;
        }
    }
    for (int d = 0; d < 2; d++)
        TRY(find_creases(pool, &fit, &approximation->surface, d, &approximation->creases[d]));
    return RM_OK;
}
