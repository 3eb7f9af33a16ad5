#include "model/model.h"

#include "base/union_find.h"
#include "model/fold_warning.h"
#include "topology/boundary_layers.h"
#include "topology/c0_knots.h"
#include "topology/crossings.h"
#include "topology/edges.h"
#include "topology/interfaces.h"
#include "topology/orient_normals.h"
#include "topology/overlaps.h"
#include "topology/tags.h"

static rm_status_t copy_patch(pool_t *pool, const input_geometry_t *input, const bounds_t *bounds, int k,
                              model_t *model) {
    patch_t *patch = &model->patches[k];
    TRY(patch_copy(pool, &input->patches.items[k], patch));
    const rm_status_t status = patch_trim(pool, &input->patches.items[k].loops, bounds, patch);
    if (status != RM_OK) {
        prefix_error("patch %d: ", k);
        return status;
    }
    model->of[k].first_component = model->component_count;
    model->component_count += patch_component_count(patch);
    if (is_level_set(patch))
        PUSH(pool, model->level_sets, k);
    return RM_OK;
}

static rm_status_t copy_patches(pool_t *pool, const input_geometry_t *input, model_t *model) {
    SCRATCH(scratch);
    const surface_t **surfaces;
    const trimmed_region_t **regions;
    bounds_t bounds = input->bounds;
    model->patch_count = input->patches.count;
    model->rules = input->rules;
    COPY(pool, model->rules.items, input->rules.items, input->rules.count);
    COPY(pool, bounds.items, input->bounds.items, bounds.count);
    NEW(pool, model->patches, model->patch_count);
    NEW(pool, model->of, model->patch_count);
    NEW(&scratch, surfaces, model->patch_count);
    NEW(&scratch, regions, model->patch_count);
    box_t box = box_empty();
    for (int k = 0; k < model->patch_count; k++) {
        TRY(copy_patch(pool, input, &bounds, k, model));
        surfaces[k] = is_level_set(&model->patches[k]) ? NULL : &model->patches[k].exact;
        regions[k] = model->patches[k].region;
        box_merge(&box, &model->patches[k].box);
    }
    CHECK(model->component_count > 0, RM_ERROR_GEOMETRY,
          "the bounds and loops leave no surface between " PLACE " and " PLACE, XYZ(box.low), XYZ(box.high));
    model->size = box_size(&box);
    model->tolerance = input->joint_tolerance * model->size;
    return locator_create(pool, model->patch_count, surfaces, regions, &model->locator);
}

static int piece_at(const model_t *model, int patch, const location_t *location) {
    return model->of[patch].first_component + patch_component(&model->patches[patch], location);
}

int model_body(const model_t *model, int patch, const location_t *location) {
    return model->body_count == 1 ? 0 : model->body_of[piece_at(model, patch, location)];
}

int patch_body(const model_t *model, int patch) {
    return patch_component_count(&model->patches[patch]) > 0 ? model->body_of[model->of[patch].first_component]
                                                             : -1;
}

static rm_status_t find_bodies(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    int *sets;
    box_t *boxes;
    TRY(union_find_create(&scratch, model->component_count, &sets));
    for (const interface_t *c = model->interfaces.items; c < model->interfaces.items + model->interfaces.count;
         c++) {
        const double t = lerp(c->line.range, 0.5);
        const location_t own = line_location(&model->patches[c->line.patch].exact, &c->line, t);
        const location_t other = patch_component_count(&model->patches[c->other]) > 1
                                     ? location_across_interface(model, c, t).location
                                     : own;
        union_find_join(sets, piece_at(model, c->line.patch, &own), piece_at(model, c->other, &other));
    }
    NEW(pool, model->body_of, model->component_count);
    model->body_count = union_find_number(sets, model->component_count, model->body_of);
    NEW(pool, model->bodies, model->body_count);
    NEW(&scratch, boxes, model->body_count);
    for (int b = 0; b < model->body_count; b++)
        boxes[b] = box_empty();
    for (int k = 0; k < model->patch_count; k++)
        for (int piece = 0; piece < patch_component_count(&model->patches[k]); piece++)
            box_merge(&boxes[model->body_of[model->of[k].first_component + piece]], &model->patches[k].box);
    for (int b = 0; b < model->body_count; b++) {
        box_centre(&boxes[b], model->bodies[b].centre);
        model->bodies[b].size = box_size(&boxes[b]);
    }
    return RM_OK;
}

rm_status_t model_create(const input_geometry_t *input, model_t **model) {
    CHECK(input->patches.count > 0, RM_ERROR_ARGUMENT, "the geometry has no patch");
    SCRATCH(pool);
    SCRATCH(scratch);
    model_t *made;
    NEW(&pool, made, 1);
    TRY(warnings_append(&pool, &made->warnings, &input->warnings));
    TRY(copy_patches(&pool, input, made));
    TRY(warn_of_folds(&pool, made->patch_count, made->patches, &made->warnings));
    TRY(find_interfaces(&pool, made));
    TRY(add_c0_knots_at_interfaces(&pool, made));
    TRY(split_rims(&pool, &scratch, made));
    TRY(find_bodies(&pool, made));
    if (input->orient)
        TRY(orient_normals(made));
    else
        TRY(find_opposed_interfaces(&pool, made));
    TRY(tag_edges(&pool, made));
    TRY(add_c0_knots_at_edges(&pool, made));
    share_joint_loads(made);
    TRY(find_boundary_layers(&pool, made));
    TRY(warn_of_crossings(&pool, made));
    TRY(warn_of_overlaps(&pool, made));
    shared_init(&made->shared, &pool);
    *model = made;
    return RM_OK;
}

int first_c0_knot_from(const patch_topology_t *of, int d, double t) {
    int low = 0;
    int high = of->cuts[d].count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (of->cuts[d].items[middle] < t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int find_c0_knot(const patch_topology_t *of, int d, double t) {
    const int i = first_c0_knot_from(of, d, t);
    return i < of->cuts[d].count && of->cuts[d].items[i] == t ? i : -1;
}

bool model_has_tag(const model_t *model, int tag) {
    int low = 0;
    int high = model->tags.count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (model->tags.items[middle] < tag)
            low = middle + 1;
        else
            high = middle;
    }
    return low < model->tags.count && model->tags.items[low] == tag;
}

int boundary_curve_number(const patch_curve_t *rim) {
    return rim->region ? (int)rim->level : 2 * (1 - rim->along) + (rim->inward < 0);
}

int find_edge(const model_t *model, const patch_curve_t *rim, double t) {
    const index_range_t edges = model->of[rim->patch].edges;
    int low = edges.first;
    int high = edges.end;
    while (low < high) {
        const int middle = (low + high) / 2;
        const patch_curve_t *line = &model->edges.items[middle].line;
        if (boundary_curve_number(line) < boundary_curve_number(rim) ||
            (boundary_curve_number(line) == boundary_curve_number(rim) && line->range[0] <= t))
            low = middle + 1;
        else
            high = middle;
    }
    if (low > edges.first && same_line(&model->edges.items[low - 1].line, rim))
        return low - 1;
    return low < edges.end && same_line(&model->edges.items[low].line, rim) ? low : -1;
}

int free_stretch(const model_t *model, int first, patch_curve_t *line) {
    *line = model->edges.items[first].line;
    for (int e = first; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (edge->joined || !same_line(&edge->line, line))
            return e;
        line->range[1] = edge->line.range[1];
    }
    return model->edges.count;
}

patch_location_t location_across_interface(const model_t *model, const interface_t *interface, double t) {
    const patch_curve_t *on = &interface->on;
    const surface_t *other = &model->patches[interface->other].exact;
    double x[3];
    line_point(&model->patches[interface->line.patch].exact, &interface->line, t, x);
    search_scope_t scope =
        interface->course == ON_CURVE ? search_scope(interface->other, HUGE_VAL) : line_scope(on, HUGE_VAL);
    /* The two ends of a closed line are one point, so each half of the contact looks away from the far one. */
    const int late = (t > lerp(interface->line.range, 0.5)) != interface->reversed;
    if (interface->course != ON_CURVE) {
        scope.range[on->along][!late] = lerp(on->range, late ? 0.02 : 0.98);
        /* The near end has been moved onto a cut, so the nearest point may lie a little past it. */
        scope.range[on->along][late] = whole_line(&model->patches[interface->other], on).range[late];
    }
    /* A short reach makes the search quick. */
    scope.reach = 4 * interface->gap + model->tolerance + 1e-9 * model->size;
    projection_t hit = locator_search(&model->locator, &scope, x);
    scope.reach = HUGE_VAL;
    if (hit.surface < 0)
        hit = locator_search(&model->locator, &scope, x);
    return (patch_location_t){interface->other, interface->course == ON_CURVE
                                                    ? hit.location
                                                    : line_location(other, on, line_parameter(on, &hit.location))};
}

bool line_holds(const patch_curve_t *line, const patch_location_t *place) {
    const double t = place->location.param[line->along];
    return line->patch == place->patch && place->location.param[1 - line->along] == line->level &&
           t >= line->range[0] && t <= line->range[1];
}
