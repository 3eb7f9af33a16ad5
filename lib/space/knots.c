#include "space/knots.h"

/* Degree 1 would make a map faceted, and locks on any shell. */
enum { LEAST_DEGREE = 2 };
/* Spans between C0 lines. Fewer would add more unknowns than they save in the factorisation. */
enum { BLOCK_SPANS = 16 };
/* The share of a feature's span by which one of its knots may move, and the mesh still follow it as well. */
static const double FEATURE_SLIVER = 0.25;

typedef struct {
    double at;
    int repeats;
    boundary_layer_t layer;
} knot_t;

typedef LIST(knot_t) knots_t;

/* The patch's own knots, as smooth as they were, merged with the cuts. */
static rm_status_t required_knots(pool_t *pool, const basis_t *own, const patch_topology_t *of, int d, int degree,
                                  knots_t *knots) {
    const double_list_t *cuts = &of->cuts[d];
    PUSH(pool, *knots, (knot_t){cuts->items[0], degree, of->layers[d][0]});
    for (int i = 1, c = 1; i <= own->spans; i++) {
        for (; c < cuts->count && cuts->items[c] <= own->breaks[i]; c++)
            PUSH(pool, *knots, (knot_t){cuts->items[c], degree, of->layers[d][c]});
        if (knots->items[knots->count - 1].at < own->breaks[i])
            PUSH(pool, *knots,
                 (knot_t){own->breaks[i], basis_repeats(own, i) + degree - own->degree, NO_BOUNDARY_LAYER});
    }
    return RM_OK;
}

/* A given knot that all but coincides with another joins it, and leaves no sliver. */
static rm_status_t add_given(pool_t *pool, const knots_t *required, const patch_mesh_options_t *request, int d,
                             int degree, knots_t *knots) {
    const knot_options_t *along = &request->along[d];
    const double reach =
        (request->focus ? 1e-4 : 1e-10) * (required->items[required->count - 1].at - required->items[0].at);
    for (int i = 0, g = 0; i == 0 || i < required->count;) {
        const bool own = g == along->given_count || required->items[i].at - reach <= along->given[g];
        knot_t knot = own ? required->items[i++] : (knot_t){along->given[g], 1, NO_BOUNDARY_LAYER};
        for (int count = 1; g < along->given_count && along->given[g] <= knot.at + reach; g++, count++) {
            knot.repeats = request->focus ? degree : max_int(knot.repeats, min_int(count, degree));
            knot.layer = request->focus ? SHEAR_LAYER : knot.layer;
        }
        PUSH(pool, *knots, knot);
    }
    return RM_OK;
}

/* Merges a map's feature knots with the others. One that would leave a sliver beside another gives way to it. */
static rm_status_t add_features(pool_t *pool, const double_list_t *features, knots_t *knots) {
    if (features->count == 0)
        return RM_OK;
    const knots_t others = *knots;
    const double *t = features->items;
    int next = 1;
    *knots = (knots_t){0};
    PUSH(pool, *knots, others.items[0]);
    for (int i = 1; i + 1 < features->count; i++) {
        for (; others.items[next].at <= t[i]; next++)
            PUSH(pool, *knots, others.items[next]);
        const double gap = lesser(t[i] - others.items[next - 1].at, others.items[next].at - t[i]);
        if (gap > FEATURE_SLIVER * lesser(t[i] - t[i - 1], t[i + 1] - t[i]))
            PUSH(pool, *knots, (knot_t){t[i], 1, NO_BOUNDARY_LAYER});
    }
    for (; next < others.count; next++)
        PUSH(pool, *knots, others.items[next]);
    return RM_OK;
}

static rm_status_t subdivide(pool_t *pool, const knots_t *coarse, int elements, int least_parts, knots_t *fine) {
    const knot_t *last = &coarse->items[coarse->count - 1];
    for (const knot_t *knot = coarse->items; knot < last; knot++) {
        const double span[2] = {knot->at, knot[1].at}, share = (span[1] - span[0]) / (last->at - coarse->items->at);
        /* The slack keeps a knot that is rounded, or found by bisection, from costing a span. */
        const int parts = max_int(max_int(1, least_parts), (int)ceil(share * elements - 1e-4));
        PUSH(pool, *fine, *knot);
        for (int k = 1; k < parts; k++)
            PUSH(pool, *fine, (knot_t){lerp(span, (double)k / parts), 1, NO_BOUNDARY_LAYER});
    }
    PUSH(pool, *fine, *last);
    return RM_OK;
}

/* Each smooth stretch is divided alike from either end, so that neighbours which match still do. */
static void add_c0_lines(int degree, knots_t *knots) {
    for (int start = 0, end = 1; end < knots->count; end++) {
        if (knots->items[end].repeats < degree)
            continue;
        const int spans = end - start;
        int blocks = (spans + BLOCK_SPANS / 2) / BLOCK_SPANS;
        blocks += blocks > 0 && blocks % 2 == 0 && spans % 2 == 1;
        for (int b = 1; 2 * b <= blocks; b++) {
            const int offset = (2 * b * spans + blocks) / (2 * blocks);
            knots->items[start + offset].repeats = knots->items[end - offset].repeats = degree;
        }
        start = end;
    }
}

/* No span gets so short that its knots lose their digits. */
static int usable_levels(const grading_t *grading, const knot_t *knot, double width) {
    int levels = grading->levels;
    while (levels > 0 && width * grading->at[levels - 1] < 1e-11 * fabs(knot->at))
        levels--;
    return levels;
}

static rm_status_t grade(pool_t *pool, const knots_t *even, const grading_t gradings[BOUNDARY_LAYER_KINDS],
                         knots_t *graded) {
    const knot_t *last = &even->items[even->count - 1];
    for (const knot_t *knot = even->items; knot < last; knot++) {
        const double width = knot[1].at - knot->at;
        const grading_t *start = &gradings[knot->layer], *end = &gradings[knot[1].layer];
        /* The knot that ends a graded span belongs to the grading. */
        knot_t own = *knot;
        own.repeats = max_int(
            own.repeats, max_int(end->repeats[0], knot > even->items ? gradings[knot[-1].layer].repeats[0] : 0));
        PUSH(pool, *graded, own);
        for (int k = usable_levels(start, knot, width); k > 0; k--)
            PUSH(pool, *graded,
                 (knot_t){knot->at + width * start->at[k - 1], start->repeats[k - 1], NO_BOUNDARY_LAYER});
        for (int k = 1; k <= usable_levels(end, knot + 1, width); k++)
            PUSH(pool, *graded,
                 (knot_t){knot[1].at - width * end->at[k - 1], end->repeats[k - 1], NO_BOUNDARY_LAYER});
    }
    PUSH(pool, *graded, *last);
    return RM_OK;
}

static rm_status_t basis_of_knots(pool_t *pool, const knots_t *knots, int degree, int least_repeats,
                                  basis_t *basis) {
    SCRATCH(scratch);
    double *breaks;
    int *repeats;
    NEW(&scratch, breaks, knots->count);
    NEW(&scratch, repeats, knots->count);
    for (int i = 0; i < knots->count; i++) {
        breaks[i] = knots->items[i].at;
        repeats[i] = max_int(knots->items[i].repeats, least_repeats);
    }
    return basis_from_breaks(pool, degree, knots->count - 1, breaks, repeats, basis);
}

rm_status_t mesh_basis(pool_t *pool, const model_t *model, int patch, int d, const patch_mesh_options_t *request,
                       basis_t *basis) {
    const patch_t *given = &model->patches[patch];
    const knot_options_t *along = &request->along[d];
    const int degree = max_int(max_int(request->degree, LEAST_DEGREE), given->own[d].degree);
    SCRATCH(scratch);
    knots_t required = {0}, coarse = {0}, even = {0}, graded = {0};
    TRY(required_knots(&scratch, &given->own[d], &model->of[patch], d, degree, &required));
    TRY(add_given(&scratch, &required, request, d, degree, &coarse));
    TRY(add_features(&scratch, &given->features.knots[d], &coarse));
    /* A periodic spline needs more spans than its degree. */
    const int least = given->periodic[d] && coarse.count <= degree + 1 ? degree + 1 : 1;
    TRY(subdivide(&scratch, &coarse, max_int(along->elements, least), along->parts, &even));
    TRY(grade(&scratch, &even, along->grading, &graded));
    if (request->c0_lines)
        add_c0_lines(degree, &graded);
    return basis_of_knots(pool, &graded, degree, degree - request->continuity, basis);
}

/* Breaking the forces at every C0 line would state each strain there twice, and bring locking back. */
rm_status_t force_basis(pool_t *pool, const patch_topology_t *of, int d, const basis_t *mesh, int lower,
                        basis_t *basis) {
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, mesh->spans + 1);
    for (int i = 1; i < mesh->spans; i++) {
        const int cut = find_c0_knot(of, d, mesh->breaks[i]);
        repeats[i] =
            cut >= 0 && of->layers[d][cut] != NO_BOUNDARY_LAYER ? mesh->degree - lower + 1 : basis_repeats(mesh, i);
    }
    return basis_from_breaks(pool, mesh->degree - lower, mesh->spans, mesh->breaks, repeats, basis);
}

double overlapping_pairs(const basis_t *basis) {
    const int order = basis->degree + 1;
    double pairs = order * order;
    for (int i = 1; i < basis->spans; i++) {
        const int kept = order - basis_repeats(basis, i);
        pairs += order * order - kept * kept;
    }
    return pairs;
}

/* The greatest length in each family of directions. */
static rm_status_t family_lengths(pool_t *pool, const model_t *model, double **lengths) {
    NEW(pool, *lengths, 2 * model->patch_count);
    for (int i = 0; i < 2 * model->patch_count; i++) {
        double *longest = &(*lengths)[model->of[i / 2].family[i % 2]];
        *longest = greater(*longest, model->patches[i / 2].length[i % 2]);
    }
    return RM_OK;
}

rm_status_t spans_for_length(const model_t *model, double length, patch_mesh_options_t *requests) {
    SCRATCH(scratch);
    double *lengths;
    TRY(family_lengths(&scratch, model, &lengths));
    for (int i = 0; i < 2 * model->patch_count; i++) {
        const double spans = ceil(lengths[model->of[i / 2].family[i % 2]] / length * (1 - 1e-5));
        CHECK(spans <= RM_MAX_ELEMENTS, RM_ERROR_ARGUMENT,
              "a mesh size of %g gives patch %d %.3g spans in one direction, past the limit of %d", length, i / 2,
              spans, RM_MAX_ELEMENTS);
        requests[i / 2].along[i % 2].elements = max_int(1, (int)spans);
        requests[i / 2].along[i % 2].given_count = 0;
    }
    return RM_OK;
}
