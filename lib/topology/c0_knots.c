#include "topology/c0_knots.h"

#include "topology/interfaces.h"

#include <string.h>

/* Moves t onto a cut or else a knot within `reach`, and makes it a cut. */
static rm_status_t cut_at(pool_t *pool, model_t *model, int patch, int d, double reach, double *t) {
    const basis_t *own = d == ALONG_TRIM_EDGE ? NULL : &model->patches[patch].own[d];
    double_list_t *cuts = &model->of[patch].cuts[d];
    const int after = first_c0_knot_from(&model->of[patch], d, *t);
    const bool earlier =
        after == cuts->count || (after > 0 && *t - cuts->items[after - 1] < cuts->items[after] - *t);
    if (cuts->count > 0 && fabs(cuts->items[after - earlier] - *t) <= reach) {
        *t = cuts->items[after - earlier];
        return RM_OK;
    }
    const double knot = own ? own->breaks[basis_nearest_break(own, *t)] : *t;
    if (fabs(knot - *t) <= reach)
        *t = knot;
    PUSH(pool, *cuts, *t);
    memmove(cuts->items + after + 1, cuts->items + after, (size_t)(cuts->count - 1 - after) * sizeof *t);
    cuts->items[after] = *t;
    return RM_OK;
}

static rm_status_t cut_near(pool_t *pool, model_t *model, int patch, int d, double *t) {
    const patch_t *p = &model->patches[patch];
    const double reach = d == ALONG_TRIM_EDGE ? patch_tolerance(model, patch)
                                              : greater(patch_tolerance(model, patch) / p->length[d], SLIVER) *
                                                    basis_range(&p->own[d]);
    return cut_at(pool, model, patch, d, reach, t);
}

static rm_status_t cut_interface(pool_t *pool, model_t *model, interface_t *interface) {
    patch_curve_t *line = &interface->line, *on = &interface->on;
    for (int end = 0; end < 2; end++) {
        TRY(cut_near(pool, model, line->patch, line->along, &line->range[end]));
        if (interface->course != ON_CURVE)
            TRY(cut_near(pool, model, on->patch, on->along, &on->range[end]));
    }
    if (interface->course == ON_LINE)
        TRY(cut_near(pool, model, on->patch, 1 - on->along, &on->level));
    if (on->range[0] >= on->range[1])
        interface->course = ON_CURVE;
    return RM_OK;
}

/* A mesh follows each long border that lies along a parameter line, so that it can be graded towards it. */
static rm_status_t cut_at_borders(pool_t *pool, model_t *model, int index) {
    const patch_t *patch = &model->patches[index];
    for (int b = 0; b < patch_boundary_curve_count(patch); b++) {
        const patch_curve_t border = patch_boundary_curve(patch, index, b);
        patch_curve_t line = trim_edge_isoline(patch, &border);
        PUSH(pool, model->of[index].cuts[ALONG_TRIM_EDGE], border.range[0]);
        PUSH(pool, model->of[index].cuts[ALONG_TRIM_EDGE], border.range[1]);
        if (line.along >= 0 && line_length(patch, &border) > patch->length[line.along] / 8)
            TRY(cut_near(pool, model, index, 1 - line.along, &line.level));
    }
    return RM_OK;
}

rm_status_t add_c0_knots_at_interfaces(pool_t *pool, model_t *model) {
    for (int k = 0; k < 2 * model->patch_count; k++) {
        const basis_t *own = &model->patches[k / 2].own[k % 2];
        for (int i = 0; i <= own->spans && !is_level_set(&model->patches[k / 2]); i++)
            if (basis_interpolates(own, i))
                PUSH(pool, model->of[k / 2].cuts[k % 2], own->breaks[i]);
        if (k % 2 && model->patches[k / 2].region)
            TRY(cut_at_borders(pool, model, k / 2));
    }
    for (int c = 0; c < model->interfaces.count; c++)
        TRY(cut_interface(pool, model, &model->interfaces.items[c]));
    return RM_OK;
}

rm_status_t add_c0_knots_at_edges(pool_t *pool, model_t *model) {
    for (int e = 0; e < 2 * model->edges.count; e++) {
        patch_curve_t *line = &model->edges.items[e / 2].line;
        if (is_cut(&model->patches[line->patch]))
            continue;
        const double reach = SLIVER / 3 * basis_range(&model->patches[line->patch].own[line->along]);
        TRY(cut_at(pool, model, line->patch, line->along, reach, &line->range[e % 2]));
    }
    return RM_OK;
}
