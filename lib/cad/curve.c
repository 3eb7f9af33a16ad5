#include "cad/curve.h"

#include "base/sort.h"
#include "nurbs/refine.h"

#include <string.h>

rm_status_t curve_create(pool_t *pool, int degree, int size, const double *knots, curve_t *curve) {
    *curve = (curve_t){0};
    TRY(basis_create(pool, degree, size, knots, &curve->basis[0]));
    TRY(basis_create(pool, 0, 1, (const double[2]){0, 1}, &curve->basis[1]));
    NEW(pool, curve->net, size);
    return RM_OK;
}

void curve_set_point(curve_t *curve, int index, const double x[3], double weight) {
    vec_scale(weight, x, curve->net[index]);
    curve->net[index][3] = weight;
}

rm_status_t curve_line(pool_t *pool, const double from[3], const double to[3], curve_t *curve) {
    TRY(curve_create(pool, 1, 2, (const double[4]){0, 0, 1, 1}, curve));
    curve_set_point(curve, 0, from, 1);
    curve_set_point(curve, 1, to, 1);
    return RM_OK;
}

rm_status_t curve_circle(pool_t *pool, double from, double to, curve_t *curve) {
    const double turn = 2 * M_PI, rounding = 1e-5;
    CHECK(to - from > 1e-10 && to - from <= turn + 10 * rounding && fabs(from) < 100, RM_ERROR_FILE,
          "its angles run from %.10g to %.10g; they must ascend, by a full turn at most", from, to);
    const double sweep = to - from > turn - rounding ? turn : to - from;
    const int spans = max_int(1, (int)ceil(4 * sweep / turn - rounding));
    double knots[12];
    for (int i = 0; i < 2 * spans + 4; i++)
        knots[i] = lerp((const double[2]){from, to}, (double)min_int(max_int(i - 1, 0) / 2, spans) / spans);
    TRY(curve_create(pool, 2, 2 * spans + 1, knots, curve));
    const double half = sweep / (2 * spans);
    for (int i = 0; i <= 2 * spans; i++) {
        const double angle = from + (i == 2 * spans && sweep == turn ? 0 : i * half);
        memcpy(curve->net[i], (const double[4]){cos(angle), sin(angle), 0, i % 2 ? cos(half) : 1},
               sizeof *curve->net);
    }
    return RM_OK;
}

rm_status_t curve_refine(pool_t *pool, const curve_t *curve, const basis_t *basis, curve_t *refined) {
    return surface_refine(pool, curve, (const basis_t[2]){*basis, curve->basis[1]}, refined);
}

/* Rounding must not merge knots that the net tells apart. */
static rm_status_t check_spans(const basis_t *basis, int spans) {
    CHECK(basis->spans == spans, RM_ERROR_FILE, "a knot span of its curve is too short to hold in a double");
    return RM_OK;
}

rm_status_t curve_rescale(pool_t *pool, curve_t *curve, warp_t *warp, double low, double high) {
    const basis_t old = curve->basis[0];
    const double range[2] = {low, high};
    double *knots;
    NEW(pool, knots, old.size + old.degree + 1);
    for (int i = 0; i <= old.size + old.degree; i++)
        knots[i] = lesser(lerp(range, (old.knots[i] - basis_start(&old)) / basis_range(&old)), high);
    for (int k = 0; k < 2 * warp->count; k++) {
        double *end = &warp->items[k / 2].range[k % 2];
        *end = lerp(range, (*end - basis_start(&old)) / basis_range(&old));
    }
    TRY(basis_create(pool, old.degree, old.size, knots, &curve->basis[0]));
    return check_spans(&curve->basis[0], old.spans);
}

rm_status_t chain_push(pool_t *pool, chain_t *chain, const segment_t *segment) {
    chain->points += segment->curve.basis[0].size;
    CHECK(chain->points <= MAX_CURVE_POINTS, RM_ERROR_FILE, "its curve passes the limit of %d control points",
          MAX_CURVE_POINTS);
    PUSH(pool, chain->segments, *segment);
    return RM_OK;
}

static void chain_end(const chain_t *chain, int end, double x[3]) {
    const curve_t *curve = &chain->segments.items[end ? chain->segments.count - 1 : 0].curve;
    surface_control_point(curve, end ? curve->basis[0].size - 1 : 0, x);
}

static double end_gap(const chain_t *a, int end_of_a, const chain_t *b, int end_of_b) {
    double x[3], y[3];
    chain_end(a, end_of_a, x);
    chain_end(b, end_of_b, y);
    return distance(x, y);
}

/* Whether turning a curve round closes a gap. Where both its ends meet the other curve, as on a circle or in a loop
 * of two edges, the gaps are only the file's errors, and must not decide its direction. */
static bool turning_closes(const chain_t *curve, double gap, double gap_if_turned) {
    const double far_less = 1e-3;
    if (!(gap_if_turned < far_less * gap))
        return false;
    const box_t box = chain_box(curve);
    return gap > far_less * box_size(&box);
}

rm_status_t chain_append(pool_t *pool, chain_t *chain, chain_t *part) {
    if (part->segments.count == 0)
        return RM_OK;
    if (chain->segments.count > 0) {
        const double gap = end_gap(chain, 1, part, 0);
        const double gap_at_start = lesser(end_gap(chain, 0, part, 0), end_gap(chain, 0, part, 1));
        if (chain->parts == 1 && !turning_closes(part, gap, end_gap(chain, 1, part, 1)) &&
            turning_closes(chain, gap, gap_at_start))
            chain_reverse(chain);
        if (turning_closes(part, end_gap(chain, 1, part, 0), end_gap(chain, 1, part, 1)))
            chain_reverse(part);
    }
    for (int k = 0; k < part->segments.count; k++)
        TRY(chain_push(pool, chain, &part->segments.items[k]));
    chain->parts++;
    chain->unparametrised |= part->unparametrised;
    return RM_OK;
}

/* Negated knots are exact. The span of the parameter is put back by whoever needs it. */
static void reverse_curve(curve_t *curve) {
    basis_t *basis = &curve->basis[0];
    reverse_items(curve->net, basis->size, sizeof *curve->net);
    reverse_items(basis->knots, basis->size + basis->degree + 1, sizeof *basis->knots);
    reverse_items(basis->breaks, basis->spans + 1, sizeof *basis->breaks);
    reverse_items(basis->first, basis->spans, sizeof *basis->first);
    for (int i = 0; i <= basis->size + basis->degree; i++)
        basis->knots[i] *= -1;
    for (int i = 0; i <= basis->spans; i++)
        basis->breaks[i] *= -1;
    for (int i = 0; i < basis->spans; i++)
        basis->first[i] = basis->size - 1 - basis->degree - basis->first[i];
}

void chain_reverse(chain_t *chain) {
    reverse_items(chain->segments.items, chain->segments.count, sizeof *chain->segments.items);
    for (int k = 0; k < chain->segments.count; k++)
        reverse_curve(&chain->segments.items[k].curve);
}

box_t chain_box(const chain_t *chain) {
    box_t box = box_empty();
    for (int k = 0; k < chain->segments.count; k++) {
        const box_t part = surface_box(&chain->segments.items[k].curve);
        box_merge(&box, &part);
    }
    return box;
}

/* To `degree`, just as smooth, or else with every span on its own. */
static rm_status_t raise_curve(pool_t *pool, const curve_t *curve, int degree, bool apart, curve_t *raised) {
    const basis_t *basis = &curve->basis[0];
    basis_t finer;
    int *repeats;
    NEW(pool, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++)
        repeats[i] = apart ? degree + 1 : basis_repeats(basis, i) + degree - basis->degree;
    TRY(basis_from_breaks(pool, degree, basis->spans, basis->breaks, repeats, &finer));
    return curve_refine(pool, curve, &finer, raised);
}

/* Copies all but the first point, with weights that go on from the point before. */
static rm_status_t continue_net(const curve_t *part, double tolerance, double (*last)[4]) {
    double start[3], end[3];
    surface_control_point(part, 0, start);
    vec_scale(1 / last[0][3], last[0], end);
    CHECK(distance(start, end) <= tolerance, RM_ERROR_FILE, "its curve has a gap from " PLACE " to " PLACE,
          XYZ(end), XYZ(start));
    for (int i = 1; i < part->basis[0].size; i++)
        for (int c = 0; c < 4; c++)
            last[i][c] = part->net[i][c] * last[0][3] / part->net[0][3];
    return RM_OK;
}

rm_status_t chain_join(pool_t *pool, const chain_t *chain, curve_t *curve, warp_t *warp) {
    CHECK(chain->segments.count > 0, RM_ERROR_FILE, "its curve is empty");
    int degree = 1, size = 1, spans = 0;
    for (int k = 0; k < chain->segments.count; k++) {
        degree = max_int(degree, chain->segments.items[k].curve.basis[0].degree);
        spans += chain->segments.items[k].curve.basis[0].spans;
    }
    const box_t box = chain_box(chain);
    double *knots, (*net)[4];
    NEW(pool, knots, (spans + 1) * (degree + 1));
    NEW(pool, net, spans * (degree + 1));
    *warp = (warp_t){0};
    for (int k = 0; k < chain->segments.count; k++) {
        SCRATCH(scratch);
        curve_t part;
        TRY(raise_curve(&scratch, &chain->segments.items[k].curve, degree, false, &part));
        const basis_t *basis = &part.basis[0];
        const double shift = k == 0 ? 0 : knots[size] - basis_start(basis);
        if (k == 0)
            memcpy(net[0], part.net[0], sizeof *net);
        TRY(continue_net(&part, 1e-3 * box_size(&box), net + size - 1));
        for (int i = k == 0 ? 0 : degree + 1; i <= basis->size + degree; i++)
            knots[size - 1 + i] = k == 0 ? basis->knots[i] : greater(basis->knots[i] + shift, knots[size]);
        if (chain->segments.items[k].circular)
            TRY(warp_add_circle(pool, warp, basis, shift));
        size += basis->size - 1;
    }
    TRY(curve_create(pool, degree, size, knots, curve));
    curve->net = net;
    return check_spans(&curve->basis[0], spans);
}

rm_status_t chain_pieces(pool_t *pool, const chain_t *chain, pieces_t *pieces) {
    *pieces = (pieces_t){0};
    for (int k = 0; k < chain->segments.count; k++) {
        SCRATCH(scratch);
        const curve_t *curve = &chain->segments.items[k].curve;
        piece_t piece = {.degree = curve->basis[0].degree};
        curve_t apart;
        TRY(raise_curve(&scratch, curve, piece.degree, true, &apart));
        for (int span = 0; span < curve->basis[0].spans; span++) {
            memcpy(piece.points, apart.net + span * (piece.degree + 1),
                   (size_t)(piece.degree + 1) * sizeof *apart.net);
            PUSH(pool, *pieces, piece);
        }
    }
    return RM_OK;
}

rm_status_t warp_add_circle(pool_t *pool, warp_t *warp, const basis_t *basis, double shift) {
    for (const double *span = basis->breaks; span < basis->breaks + basis->spans; span++)
        PUSH(pool, *warp, (bend_t){{span[0] + shift, span[1] + shift}, span[1] - span[0]});
    return RM_OK;
}

/* On a symmetric rational quadratic, the parameter from the middle goes as the tangent of half the angle. */
double warp_apply(const warp_t *warp, double t) {
    int low = 0, high = warp->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        const bend_t *bend = &warp->items[middle];
        if (t <= bend->range[0]) {
            high = middle;
        } else if (t >= bend->range[1]) {
            low = middle + 1;
        } else {
            const double from_middle = (t - bend->range[0]) / (bend->range[1] - bend->range[0]) - 0.5;
            return lerp(bend->range, 0.5 + tan(from_middle * bend->angle / 2) / (2 * tan(bend->angle / 4)));
        }
    }
    return t;
}
