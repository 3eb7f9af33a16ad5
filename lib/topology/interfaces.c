/* Each boundary curve is paired with each patch that comes near it. The curve is split at its own corners and at
 * the other patch's, as most interfaces end at one (interface_stops.c), and each stretch between those is probed
 * (interface_runs.c). */
#include "topology/interfaces.h"

#include "topology/interface_runs.h"
#include "topology/interface_stops.h"
#include "topology/shared_edges.h"

/* Tells whether the two boxes share so little that the curve can only touch the other patch at a point. */
static bool meets_at_a_point(const pairing_t *pairing) {
    const double reach = pairing->scope.reach;
    double shared[3];
    for (int k = 0; k < 3; k++)
        shared[k] = lesser(pairing->box.high[k], pairing->other_box.high[k] + reach) -
                    greater(pairing->box.low[k], pairing->other_box.low[k] - reach);
    return norm(shared) < (SHORTEST_INTERFACE - 1) * reach;
}

/* The pairing's reach is that of the widest edge between the two patches, which not every stretch follows. */
static double reach_along(const pairing_t *pairing, const double stretch[2]) {
    if (pairing->model->shared_edges.count == 0)
        return pairing->scope.reach;
    double middle[3];
    pairing_point(pairing, lerp(stretch, 0.5), middle);
    return lesser(pairing->scope.reach, tolerance_at(pairing->model, pairing->curve.patch, pairing->other, middle));
}

static rm_status_t search_pairing(const pairing_t *pairing) {
    if (!boxes_touch(&pairing->box, &pairing->other_box, pairing->scope.reach) || meets_at_a_point(pairing))
        return RM_OK;
    double near[2];
    TRY(range_near_box(pairing, &pairing->curve, &pairing->other_box, near));
    if (near[0] > near[1])
        return RM_OK;
    TRY(list_stops(pairing, near));
    const double_list_t *stops = &pairing->lists->stops;
    for (int i = 0; i + 1 < stops->count; i++) {
        const double *stretch = stops->items + i;
        if (stretch[1] <= near[0] || stretch[0] >= near[1])
            continue;
        /* The parameter may run at very uneven speeds. */
        pairing_t local = *pairing;
        if (stops->count > 2)
            local.speed = chord_length(pairing, stretch[0], stretch[1]) / (stretch[1] - stretch[0]);
        local.scope.reach = reach_along(pairing, stretch);
        if ((stretch[1] - stretch[0]) * local.speed > SHORTEST_INTERFACE * local.scope.reach)
            TRY(probe_stretch(&local, stretch));
    }
    return RM_OK;
}

/* Tells whether two boundary curves of a patch could close it, given the parameter lines that they follow. Those
 * are sides of the domain, or else far apart: the two sides of a slot or of a narrow strip are no seam. */
static bool could_be_seam(const patch_t *patch, const patch_curve_t *a, const patch_curve_t *b) {
    if (a->inward != 0 && b->inward != 0)
        return true;
    return a->along == b->along && fabs(a->level - b->level) > basis_range(&patch->own[1 - a->along]) / 2;
}

/* A curve lies on its own patch anyway, so there it is held against the other boundary curves only. */
static rm_status_t find_seams(pairing_t pairing) {
    pairing.other = pairing.curve.patch;
    const patch_t *patch = pairing_other(&pairing);
    const patch_curve_t own_line = trim_edge_isoline(patch, &pairing.curve);
    if (own_line.along == ALONG_NEITHER)
        return RM_OK;
    for (int number = 0; number < patch_boundary_curve_count(patch); number++) {
        const patch_curve_t other = patch_boundary_curve(patch, pairing.other, number);
        const patch_curve_t other_line = trim_edge_isoline(patch, &other);
        if (same_line(&other, &pairing.curve) || !could_be_seam(patch, &own_line, &other_line))
            continue;
        pairing.other_box = boundary_curve_box(&patch->exact, &other);
        pairing.scope = line_scope(&other, pair_tolerance(pairing.model, pairing.other, pairing.other));
        TRY(search_pairing(&pairing));
    }
    return RM_OK;
}

/* Subpatches of one parent fit exactly, whatever the joint tolerance, and the two sides of a slot must stay apart.
 * Only a seam of the parent has the gaps of any other joint. */
static double reach_between(const model_t *model, const patch_curve_t *curve, int other) {
    const patch_t *own = &model->patches[curve->patch];
    if (!are_siblings(own, &model->patches[other]) || runs_around_parent(own, curve))
        return pair_tolerance(model, curve->patch, other);
    return lesser(patch_resolution(own->parent),
                  lesser(widest_tolerance(own), widest_tolerance(&model->patches[other])));
}

static rm_status_t pair_with(pairing_t pairing, int other) {
    const model_t *model = pairing.model;
    pairing.other = other;
    pairing.other_box = locator_box(&model->locator, other);
    pairing.scope = search_scope(other, reach_between(model, &pairing.curve, other));
    return search_pairing(&pairing);
}

static rm_status_t search_curve(pool_t *pool, model_t *model, pairing_lists_t *lists, const patch_curve_t *curve) {
    const pairing_t pairing = start_pairing(pool, model, lists, curve);
    TRY(find_seams(pairing));
    TRY(box_tree_list(lists->pool, &model->locator.tree, &pairing.box, patch_tolerance(model, curve->patch),
                      &lists->neighbours));
    for (int k = 0; k < lists->neighbours.count; k++)
        if (lists->neighbours.items[k] != curve->patch)
            TRY(pair_with(pairing, lists->neighbours.items[k]));
    return RM_OK;
}

static rm_status_t search_patch(pool_t *pool, model_t *model, pairing_lists_t *lists, int index) {
    const patch_t *patch = &model->patches[index];
    for (int side = 0; side < PATCH_SIDES; side++)
        if (patch->is_pole[side])
            PUSH(pool, model->poles, patch_side(patch, index, (rm_side_t)side));
    for (int number = 0; number < patch_boundary_curve_count(patch); number++) {
        const patch_curve_t curve = patch_boundary_curve(patch, index, number);
        if (!boundary_curve_is_pole(patch, &curve))
            TRY(search_curve(pool, model, lists, &curve));
    }
    return RM_OK;
}

rm_status_t find_interfaces(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    pairing_lists_t lists = {.pool = &scratch};
    for (int k = 0; k < model->patch_count; k++) {
        model->of[k].interfaces.first = model->interfaces.count;
        TRY(search_patch(pool, model, &lists, k));
        model->of[k].interfaces.end = model->interfaces.count;
    }
    return RM_OK;
}

rm_status_t would_join(const model_t *model, const patch_curve_t *line, double t, int other, double tolerance,
                       bool *joins) {
    SCRATCH(scratch);
    pairing_lists_t lists = {.pool = &scratch};
    model_t trial = {.patches = model->patches, .locator = model->locator, .tolerance = tolerance};
    const patch_curve_t curve = whole_line(&model->patches[line->patch], line);
    const pairing_t pairing = start_pairing(&scratch, &trial, &lists, &curve);
    TRY(other == line->patch ? find_seams(pairing) : pair_with(pairing, other));
    *joins = false;
    for (int i = 0; i < trial.interfaces.count; i++) {
        const double *range = trial.interfaces.items[i].line.range;
        if (t >= range[0] && t <= range[1])
            *joins = true;
    }
    return RM_OK;
}
