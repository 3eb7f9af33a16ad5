/* Inserting C0 knots into each patch's ascending lists. */
#include "topology/c0_knots.h"

#include <string.h>

/* Of the patch's length: a shorter trim edge is a detail, which does not earn a C0 line across the whole mesh. */
static const double LONG_TRIM_EDGE = 0.125;

/* Returns the C0 knot nearest to t, given the index of the first at or after it. There is at least one. */
static double nearest_c0_knot(const double_list_t *knots, int after, double t) {
    if (after == 0)
        return knots->items[0];
    const double before = knots->items[after - 1];
    return after == knots->count || t - before < knots->items[after] - t ? before : knots->items[after];
}

/* Moves t onto a C0 knot or else a knot within `reach`, and makes it a C0 knot. */
static rm_status_t add_c0_knot(pool_t *pool, model_t *model, int patch, int d, double reach, double *t) {
    double_list_t *knots = &model->of[patch].c0_knots[d];
    const int after = first_c0_knot_from(&model->of[patch], d, *t);
    if (knots->count > 0) {
        const double nearest = nearest_c0_knot(knots, after, *t);
        if (fabs(nearest - *t) <= reach) {
            *t = nearest;
            return RM_OK;
        }
    }
    if (d != ALONG_TRIM_EDGE) {
        const basis_t *own = &model->patches[patch].own[d];
        const double knot = own->breaks[basis_nearest_break(own, *t)];
        if (fabs(knot - *t) <= reach)
            *t = knot;
    }
    PUSH(pool, *knots, *t);
    memmove(knots->items + after + 1, knots->items + after, (size_t)(knots->count - 1 - after) * sizeof *t);
    knots->items[after] = *t;
    return RM_OK;
}

/* Adds a C0 knot with the joint tolerance as its reach. */
static rm_status_t add_c0_knot_near(pool_t *pool, model_t *model, int patch, int d, double *t) {
    const patch_t *own = &model->patches[patch];
    double reach = patch_tolerance(model, patch);
    if (d != ALONG_TRIM_EDGE)
        reach = greater(reach / own->length[d], SLIVER) * basis_range(&own->own[d]);
    return add_c0_knot(pool, model, patch, d, reach, t);
}

static rm_status_t add_at_interface(pool_t *pool, model_t *model, interface_t *interface) {
    patch_curve_t *line = &interface->line;
    patch_curve_t *on = &interface->on;
    for (int end = 0; end < 2; end++) {
        TRY(add_c0_knot_near(pool, model, line->patch, line->along, &line->range[end]));
        if (interface->kind != ON_CURVE)
            TRY(add_c0_knot_near(pool, model, on->patch, on->along, &on->range[end]));
    }
    if (interface->kind == ON_LINE)
        TRY(add_c0_knot_near(pool, model, on->patch, 1 - on->along, &on->level));
    if (on->range[0] >= on->range[1])
        interface->kind = ON_CURVE;
    return RM_OK;
}

/* A mesh follows a long trim edge that lies along a parameter line, so that it can be graded towards it. */
static rm_status_t add_at_trim_edge(pool_t *pool, model_t *model, const patch_curve_t *edge) {
    const patch_t *patch = &model->patches[edge->patch];
    for (int end = 0; end < 2; end++)
        PUSH(pool, model->of[edge->patch].c0_knots[ALONG_TRIM_EDGE], edge->range[end]);
    patch_curve_t line = trim_edge_isoline(patch, edge);
    if (line.along != ALONG_NEITHER && line_length(patch, edge) > LONG_TRIM_EDGE * patch->length[line.along])
        return add_c0_knot_near(pool, model, edge->patch, 1 - line.along, &line.level);
    return RM_OK;
}

static rm_status_t add_of_patch(pool_t *pool, model_t *model, int index) {
    const patch_t *patch = &model->patches[index];
    for (int d = 0; d < 2; d++)
        for (int i = 0; i <= patch->own[d].spans; i++)
            if (basis_interpolates(&patch->own[d], i))
                PUSH(pool, model->of[index].c0_knots[d], patch->own[d].breaks[i]);
    for (int number = 0; number < patch_boundary_curve_count(patch); number++) {
        const patch_curve_t curve = patch_boundary_curve(patch, index, number);
        if (curve.kind == CURVE_TRIM_EDGE)
            TRY(add_at_trim_edge(pool, model, &curve));
    }
    return RM_OK;
}

rm_status_t add_c0_knots_at_interfaces(pool_t *pool, model_t *model) {
    for (int i = 0; i < model->parametric.count; i++)
        TRY(add_of_patch(pool, model, model->parametric.items[i]));
    for (int i = 0; i < model->interfaces.count; i++)
        TRY(add_at_interface(pool, model, &model->interfaces.items[i]));
    return RM_OK;
}

rm_status_t add_c0_knots_at_edges(pool_t *pool, model_t *model) {
    /* No edge is shorter than a sliver, so both its ends may move this far without meeting. */
    const double relative_reach = SLIVER / 3;
    for (int e = 0; e < model->edges.count; e++) {
        patch_curve_t *line = &model->edges.items[e].line;
        if (line->kind != CURVE_PARAMETER_LINE)
            continue;
        const double reach = relative_reach * basis_range(&model->patches[line->patch].own[line->along]);
        for (int end = 0; end < 2; end++)
            TRY(add_c0_knot(pool, model, line->patch, line->along, reach, &line->range[end]));
    }
    return RM_OK;
}
