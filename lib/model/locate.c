#include "model/locate.h"

#include "levelset/boundary_segments.h"
#include "levelset/grid_closest_point.h"
#include "topology/interfaces.h"

/* How far off the surface a point may be, relative to the model: coordinates typed to five digits pass. */
static const double ON_SURFACE = 1e-4;

patch_location_t location_in_component(const model_t *model, int patch, int piece) {
    const patch_t *own = &model->patches[patch];
    patch_location_t place = {.patch = patch};
    if (is_level_set(own)) {
        const grid_cell_t *cell = own->survey->cells.items;
        while (cell->piece != piece)
            cell++;
        vec_copy(cell->x, place.location.x);
        return place;
    }
    double param[2] = {lerp(own->own[0].breaks, 0.5), lerp(own->own[1].breaks, 0.5)};
    const monotone_segment_t *monotone_segment = own->region ? own->region->monotone_segments.items : NULL;
    while (monotone_segment && monotone_segment->label != piece)
        monotone_segment++;
    if (monotone_segment)
        bezier_eval(monotone_segment->arc, lerp(monotone_segment->t, 0.5), param);
    place.location = surface_location(&own->exact, param);
    return place;
}

patch_location_t location_in_body(const model_t *model, int body) {
    int piece = 0, patch = 0;
    while (model->body_of[piece] != body)
        piece++;
    while (piece >= model->of[patch].first_component + patch_component_count(&model->patches[patch]))
        patch++;
    return location_in_component(model, patch, piece - model->of[patch].first_component);
}

void location_position(const model_t *model, const patch_location_t *place, double x[3]) {
    partials_t at;
    if (is_level_set(&model->patches[place->patch])) {
        vec_copy(place->location.x, x);
        return;
    }
    surface_eval(&model->patches[place->patch].exact, &place->location, 0, &at);
    vec_copy(at.d[D_0], x);
}

oriented_point_t location_oriented_point(const model_t *model, const patch_location_t *place) {
    const patch_t *patch = &model->patches[place->patch];
    oriented_point_t oriented_point = {.patch = place->patch, .implicit = true};
    if (!is_level_set(patch)) {
        line_oriented_point(&patch->exact, &(patch_curve_t){.patch = place->patch, .inward = 1}, &place->location,
                            &oriented_point);
        return oriented_point;
    }
    const location_t location = grid_location(patch->survey, place->location.x);
    vec_copy(place->location.x, oriented_point.x);
    grid_gradient(patch->survey, &patch->survey->cells.items[location.cell], 0, location.x, oriented_point.normal);
    normalise(oriented_point.normal);
    complete_triad(oriented_point.normal, oriented_point.tangent, oriented_point.conormal);
    return oriented_point;
}

static bool boundary_segment_holds(const background_grid_t *survey, int tag, double reach,
                                   oriented_point_t *oriented_point) {
    for (const boundary_segment_t *boundary_segment = survey->boundary_segments.items;
         boundary_segment < survey->boundary_segments.items + survey->boundary_segments.count; boundary_segment++) {
        double nearest[3], ahead[3];
        if (boundary_segment->tag != tag ||
            boundary_segment_nearest(survey, boundary_segment, oriented_point->x, reach, nearest) > reach)
            continue;
        const int near_end = distance(nearest, boundary_segment->x[0]) >
                             distance(nearest, boundary_segment->x[boundary_segment->count - 1]);
        boundary_segment_point(survey, boundary_segment, near_end ? 0.99 : 0.01, ahead);
        const grid_cell_t *cell = &survey->cells.items[grid_location(survey, ahead).cell];
        vec_sub(boundary_segment->x[boundary_segment->count - 1], boundary_segment->x[0], oriented_point->tangent);
        for (int b = 0; b < cell->bound_count; b++)
            if (cell->bounds[b] == boundary_segment->bound) {
                grid_gradient(survey, cell, b + 1, nearest, oriented_point->conormal);
                cross(oriented_point->conormal, oriented_point->normal, oriented_point->tangent);
            }
        project(oriented_point->normal, oriented_point->tangent);
        normalise(oriented_point->tangent);
        cross(oriented_point->normal, oriented_point->tangent, oriented_point->conormal);
        return true;
    }
    return false;
}

bool edge_holds(const model_t *model, const edge_t *edge, const patch_location_t *place,
                oriented_point_t *oriented_point) {
    const patch_t *patch = &model->patches[place->patch];
    const double reach = ON_SURFACE * box_size(&patch->box);
    if (edge->line.patch != place->patch || (!is_cut(patch) && !line_holds(&edge->line, place)))
        return false;
    *oriented_point = location_oriented_point(model, place);
    if (is_level_set(patch))
        return boundary_segment_holds(patch->survey, edge->tag, reach, oriented_point);
    projection_t hit = {.location = place->location};
    const search_scope_t scope = line_scope(&edge->line, reach);
    if (patch->region)
        hit = locator_search(&model->locator, &scope, oriented_point->x);
    if (hit.surface < 0)
        return false;
    const location_t location =
        line_location(&patch->exact, &edge->line, line_parameter(&edge->line, &hit.location));
    line_oriented_point(&patch->exact, &edge->line, &location, oriented_point);
    return true;
}

/* A support a rounding error inside a held edge would clamp it, so the parameter moves onto the edge or its end. */
static void snap(const model_t *model, int d, const double x[3], patch_location_t *place) {
    const patch_t *patch = &model->patches[place->patch];
    const double_list_t *cuts = &model->of[place->patch].cuts[d];
    const double given = place->location.param[d];
    double best = given, least = 1e-2 * basis_range(&patch->own[d]);
    for (int i = 0; i < cuts->count; i++)
        if (fabs(cuts->items[i] - given) < least) {
            least = fabs(cuts->items[i] - given);
            best = cuts->items[i];
        }
    double param[2] = {place->location.param[0], place->location.param[1]};
    param[d] = best;
    const location_t location = surface_location(&patch->exact, param);
    partials_t at;
    surface_eval(&patch->exact, &location, 0, &at);
    if (distance(at.d[D_0], x) <= ON_SURFACE * box_size(&patch->box))
        place->location = location;
}

rm_status_t model_locate(const model_t *model, const char *what, const double x[3], patch_location_t *place) {
    CHECK(first_not_finite(x, 3) < 0, RM_ERROR_ARGUMENT, "the %s is at " PLACE, what, XYZ(x));
    double nearest[3];
    *place = model_nearest(model, x);
    location_position(model, place, nearest);
    CHECK(distance(x, nearest) <= ON_SURFACE * model->size, RM_ERROR_ARGUMENT,
          "the %s at " PLACE " is %g off the surface, whose nearest point is " PLACE, what, XYZ(x),
          distance(x, nearest), XYZ(nearest));
    for (int d = 0; d < 2 && !is_cut(&model->patches[place->patch]); d++)
        snap(model, d, nearest, place);
    return RM_OK;
}

patch_location_t model_nearest(const model_t *model, const double x[3]) {
    projection_t best = locator_nearest(&model->locator, x);
    for (int k = 0; k < model->level_sets.count; k++) {
        const int patch = model->level_sets.items[k];
        const location_t location = grid_nearest(model->patches[patch].survey, x);
        if (best.surface < 0 || distance(location.x, x) < best.distance)
            best = (projection_t){patch, location, distance(location.x, x), false};
    }
    return (patch_location_t){best.surface, best.location};
}

rm_status_t model_locate_param(const model_t *model, int patch, const double param[2], patch_location_t *place) {
    const basis_t *own = model->patches[patch].own;
    double inside[2], x[3];
    CHECK(!is_level_set(&model->patches[patch]), RM_ERROR_ARGUMENT,
          "patch %d is a level set, which has no parameters", patch);
    for (int d = 0; d < 2; d++) {
        inside[d] = clamp(param[d], basis_start(&own[d]), basis_end(&own[d]));
        CHECK(fabs(inside[d] - param[d]) <= 1e-9 * basis_range(&own[d]), RM_ERROR_ARGUMENT,
              "%c = %.15g is outside patch %d, where it runs from %g to %g", d ? 's' : 'r', param[d], patch,
              basis_start(&own[d]), basis_end(&own[d]));
    }
    *place = (patch_location_t){patch, surface_location(&model->patches[patch].exact, inside)};
    if (!model->patches[patch].region || region_holds(model->patches[patch].region, inside))
        return RM_OK;
    const search_scope_t scope = search_scope(patch, ON_SURFACE * model->size);
    location_position(model, place, x);
    CHECK(locator_search(&model->locator, &scope, x).surface >= 0, RM_ERROR_ARGUMENT,
          "r = %g, s = %g is trimmed off patch %d", param[0], param[1], patch);
    return RM_OK;
}
