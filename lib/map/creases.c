/* Measuring the jumps in a surface's derivatives across its breaks. */
#include "map/creases.h"

/* The points along a break at which it is probed: a prime, so that no even pattern of waves hides from all. */
enum { LEAST_PROBES = 7 };

/* Clear of a span's middle, where symmetry may hide a jump. */
static const double OFF_CENTRE = 0.382;

/* The jump in the partials of `order` where the other parameter is `level`. Raises `scale` to their size. */
static double jump_at(const surface_t *surface, int d, const int spans[2], int order, double level, double *scale) {
    const basis_t *across = &surface->basis[d];
    const int slope = D_R + d;
    const int partial = order == 1 ? slope : D_RR + 2 * d;
    location_t location = {0};
    partials_t end, start;
    location.param[1 - d] = level;
    location.span[1 - d] = basis_span(&surface->basis[1 - d], level);
    location.span[d] = spans[0];
    location.param[d] = across->breaks[spans[0] + 1];
    surface_eval(surface, &location, order, &end);
    location.span[d] = spans[1];
    location.param[d] = across->breaks[spans[1]];
    surface_eval(surface, &location, order, &start);
    /* A straight line has no second derivative to compare with, so its slope over the domain counts too. */
    const double least_size = order == 2 ? norm(end.d[slope]) / basis_range(across) : 0;
    *scale = greater(*scale, norm(end.d[partial]) + least_size);
    return distance(end.d[partial], start.d[partial]);
}

double surface_jump(const surface_t *surface, int d, int before, int after, int order) {
    const basis_t *along = &surface->basis[1 - d];
    double jump = 0;
    double scale = 0;
    for (int i = 0; i < LEAST_PROBES; i++) {
        const double level = basis_start(along) + basis_range(along) * (i + OFF_CENTRE) / LEAST_PROBES;
        jump = greater(jump, jump_at(surface, d, (const int[2]){before, after}, order, level, &scale));
    }
    return scale > 0 ? jump / scale : 0;
}

static bool is_located_kink(const piecewise_fit_t *fit, int d, double t) {
    for (int k = 0; k < fit->kinks[d].count; k++)
        if (fit->kinks[d].items[k] == t)
            return true;
    return false;
}

/* Whether the partials of `order` jump at the start of a piece, by more than the approximation's own error
 * explains. */
static bool jumps(const piecewise_fit_t *fit, const surface_t *surface, int d, int index, int order) {
    /* Markov's bounds on the first and second derivatives of a polynomial of size 1 on a unit interval. */
    static const double STEEPEST[2] = {2.0 * CHEBYSHEV_DEGREE * CHEBYSHEV_DEGREE,
                                       4.0 * CHEBYSHEV_DEGREE * CHEBYSHEV_DEGREE *
                                           (CHEBYSHEV_DEGREE * CHEBYSHEV_DEGREE - 1) / 3};
    const basis_t *along = &surface->basis[1 - d];
    const map_piece_t *pair = &fit->pieces[d].items[index - 1];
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
        error += ERROR_PER_TAIL * pair[side].tail * STEEPEST[order - 1] / pow(map_piece_width(&pair[side]), order);
    return jump > APPROXIMATION_JUMP[order - 1] * scale &&
           (jump > error || is_located_kink(fit, d, pair[1].range[0]));
}

rm_status_t find_creases(pool_t *pool, const piecewise_fit_t *fit, const surface_t *surface, int d,
                         basis_t *creases) {
    const basis_t *pieces = &surface->basis[d];
    SCRATCH(scratch);
    double_list_t knots = {0};
    PUSH(&scratch, knots, basis_start(pieces));
    PUSH(&scratch, knots, basis_start(pieces));
    for (int i = 1; i < pieces->spans; i++) {
        const double from_end =
            lesser(pieces->breaks[i] - basis_start(pieces), basis_end(pieces) - pieces->breaks[i]);
        if (from_end <= DOMAIN_END_MARGIN * basis_range(pieces))
            continue;
        if (jumps(fit, surface, d, i, 1) || jumps(fit, surface, d, i, 2))
            PUSH(&scratch, knots, pieces->breaks[i]);
    }
    PUSH(&scratch, knots, basis_end(pieces));
    PUSH(&scratch, knots, basis_end(pieces));
    return basis_create(pool, 1, knots.count - 2, knots.items, creases);
}
