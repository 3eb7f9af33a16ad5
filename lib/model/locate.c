/* Point location on a model. */
#include "model/locate.h"

#include "base/assert.h"
#include "levelset/grid_closest_point.h"
#include "model/projection.h"

/* Of a parameter's range: the most that snapping may move it. Near a pole, far parameters are near points. */
static const double LONGEST_SNAP = 1e-2;

patch_location_t location_in_component(const model_t *model, int patch, int component) {
    const patch_t *own = &model->patches[patch];
    return (patch_location_t){patch, own->kind->location_in_component(own, component)};
}

patch_location_t location_in_body(const model_t *model, int body) {
    ASSERT(body >= 0 && body < model->body_count);
    int component = 0;
    while (model->body_of[component] != body)
        component++;
    int patch = 0;
    while (component >= model->of[patch].first_component + patch_component_count(&model->patches[patch]))
        patch++;
    return location_in_component(model, patch, component - model->of[patch].first_component);
}

void location_position(const model_t *model, const patch_location_t *on_patch, double x[3]) {
    const patch_t *patch = &model->patches[on_patch->patch];
    patch->kind->position(patch, &on_patch->location, x);
}

oriented_point_t location_oriented_point(const model_t *model, const patch_location_t *on_patch) {
    const patch_t *patch = &model->patches[on_patch->patch];
    return patch->kind->oriented_point(patch, on_patch);
}

bool edge_holds(const model_t *model, const edge_t *edge, const patch_location_t *on_patch,
                oriented_point_t *point) {
    if (edge->line.patch != on_patch->patch)
        return false;
    const indexed_patch_t on = indexed_patch(model, on_patch->patch);
    return on.patch->kind->boundary_holds(&on, &edge->line, &on_patch->location, point);
}

/* Moves parameter d onto the nearest C0 knot, if that keeps the location at x. A support a rounding error inside a
 * held edge would clamp it. */
static void snap_to_c0_knot(const model_t *model, int d, const double x[3], patch_location_t *on_patch) {
    const patch_t *patch = &model->patches[on_patch->patch];
    const double_list_t *knots = &model->of[on_patch->patch].c0_knots[d];
    const double given = on_patch->location.param[d];
    double param[2] = {on_patch->location.param[0], on_patch->location.param[1]};
    double least = LONGEST_SNAP * basis_range(&patch->own[d]);
    for (int i = 0; i < knots->count; i++)
        if (fabs(knots->items[i] - given) < least) {
            least = fabs(knots->items[i] - given);
            param[d] = knots->items[i];
        }
    const patch_location_t snapped = {on_patch->patch, surface_location(&patch->exact, param)};
    double moved[3];
    location_position(model, &snapped, moved);
    if (distance(moved, x) <= ON_SURFACE * box_size(&patch->box))
        *on_patch = snapped;
}

rm_status_t model_locate(const model_t *model, const char *what, const double x[3], patch_location_t *on_patch) {
    /* The search squares distances, and finds nothing if they overflow. */
    CHECK(isfinite(dot(x, x)), RM_ERROR_ARGUMENT, "the %s is at " PLACE, what, XYZ(x));
    double nearest[3];
    *on_patch = model_nearest(model, x);
    location_position(model, on_patch, nearest);
    CHECK(distance(x, nearest) <= ON_SURFACE * model->size, RM_ERROR_ARGUMENT,
          "the %s at " PLACE " is %g off the surface, whose nearest point is " PLACE, what, XYZ(x),
          distance(x, nearest), XYZ(nearest));
    if (model->patches[on_patch->patch].kind->cuts_elements)
        return RM_OK;
    for (int d = 0; d < 2; d++)
        snap_to_c0_knot(model, d, nearest, on_patch);
    return RM_OK;
}

patch_location_t model_nearest(const model_t *model, const double x[3]) {
    projection_t best = locator_nearest(&model->locator, x);
    for (int k = 0; k < model->level_sets.count; k++) {
        const int patch = model->level_sets.items[k];
        const location_t location = grid_nearest(model->patches[patch].coarse_grid, x);
        const double apart = distance(location.x, x);
        if (best.surface < 0 || apart < best.distance)
            best = (projection_t){.surface = patch, .location = location, .distance = apart};
    }
    return (patch_location_t){best.surface, best.location};
}

foot_t given_patch_foot(const model_t *model, int number, const double x[3], double reach) {
    foot_t nearest = no_foot();
    for (int k = model->subpatches[number].first; k < model->subpatches[number].end; k++) {
        const foot_t foot = patch_foot(model, k, x, lesser(reach, nearest.distance));
        if (foot.distance < nearest.distance)
            nearest = foot;
    }
    return nearest;
}

/* Returns the first patch of a range that keeps the point with these parameters, or -1. */
static int patch_with_param(const model_t *model, index_range_t patches, const double param[2]) {
    for (int k = patches.first; k < patches.end; k++) {
        const rect_t domain = surface_domain(&model->patches[k].exact);
        if (rect_contains(&domain, param) && patch_keeps(&model->patches[k], param))
            return k;
    }
    return -1;
}

rm_status_t model_locate_param(const model_t *model, int number, const double param[2],
                               patch_location_t *on_patch) {
    const patch_t *given = given_patch(&model->patches[model->subpatches[number].first]);
    CHECK(given->kind->has_parameters, RM_ERROR_ARGUMENT, "patch %d is %s, which has no parameters", number,
          given->kind->name);
    double inside[2];
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &given->own[d];
        inside[d] = clamp(param[d], basis_start(basis), basis_end(basis));
        CHECK(fabs(inside[d] - param[d]) <= SAME_PARAMETER * basis_range(basis), RM_ERROR_ARGUMENT,
              "%c = %.15g is outside patch %d, where it runs from %g to %g", "rs"[d], param[d], number,
              basis_start(basis), basis_end(basis));
    }
    int patch = patch_with_param(model, model->subpatches[number], inside);
    if (patch < 0) {
        /* A point that is just off a trim edge passes. */
        const location_t location = surface_location(&given->exact, inside);
        double x[3];
        given->kind->position(given, &location, x);
        const foot_t foot = given_patch_foot(model, number, x, ON_SURFACE * model->size);
        CHECK(foot_found(&foot), RM_ERROR_ARGUMENT, "r = %g, s = %g is trimmed off patch %d", param[0], param[1],
              number);
        patch = foot.on_patch.patch;
        if (model->patches[patch].parent) {
            *on_patch = foot.on_patch;
            return RM_OK;
        }
    }
    *on_patch = (patch_location_t){patch, surface_location(&model->patches[patch].exact, inside)};
    return RM_OK;
}
