/* Indexing a model's patches, and looking up its tolerances, bodies, C0 knots, edges and interfaces. */
#include "model/model.h"

/* Of a patch's width: the most that its joint tolerance may be, so that its opposite sides stay well apart. */
static const double WIDEST_TOLERANCE = 0.05;
/* The same along an edge that a file shares, where only the stretch that follows the edge is searched. */
static const double WIDEST_SHARED_TOLERANCE = 0.25;

rm_status_t model_index_patches(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    const surface_t **surfaces;
    const trimmed_region_t **regions;
    NEW(&scratch, surfaces, model->patch_count);
    NEW(&scratch, regions, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        const patch_t *patch = &model->patches[k];
        if (patch->kind->has_parameters) {
            PUSH(pool, model->parametric, k);
            surfaces[k] = &patch->exact;
            regions[k] = patch->region;
        } else {
            PUSH(pool, model->level_sets, k);
        }
    }
    return locator_create(pool, model->patch_count, surfaces, regions, &model->locator);
}

double widest_tolerance(const patch_t *patch) {
    return WIDEST_TOLERANCE * patch_width(patch);
}

double plain_tolerance(const model_t *model, int patch, int other) {
    return lesser(model->tolerance,
                  lesser(widest_tolerance(&model->patches[patch]), widest_tolerance(&model->patches[other])));
}

double tolerance_for_gap(const model_t *model, int patch, int other, double gap) {
    const double width = lesser(patch_width(&model->patches[patch]), patch_width(&model->patches[other]));
    return greater(plain_tolerance(model, patch, other),
                   lesser(SHARED_EDGE_SPARE * gap, WIDEST_SHARED_TOLERANCE * width));
}

/* Returns the index of the first shared edge whose patches are these, or come after them. */
static int first_shared_edge_from(const model_t *model, int number, int other_number) {
    int low = 0;
    int high = model->shared_edges.count;
    while (low < high) {
        const int middle = (low + high) / 2;
        const int *patches = model->shared_edges.items[middle].patches;
        if (patches[0] < number || (patches[0] == number && patches[1] < other_number))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

index_range_t shared_edges_between(const model_t *model, int patch, int other) {
    if (model->shared_edges.count == 0)
        return (index_range_t){0};
    const int number = patch_number(model, patch);
    const int other_number = patch_number(model, other);
    return (index_range_t){first_shared_edge_from(model, number, other_number),
                           first_shared_edge_from(model, number, other_number + 1)};
}

double patch_tolerance(const model_t *model, int patch) {
    return tolerance_for_gap(model, patch, patch, model->shared_edges.count > 0 ? model->of[patch].widest_gap : 0);
}

double pair_tolerance(const model_t *model, int patch, int other) {
    const index_range_t edges = shared_edges_between(model, patch, other);
    double gap = 0;
    for (int k = edges.first; k < edges.end; k++)
        gap = greater(gap, model->shared_edges.items[k].gap);
    return tolerance_for_gap(model, patch, other, gap);
}

/* ---- Bodies */

int model_component(const model_t *model, int patch, const location_t *location) {
    const patch_t *own = &model->patches[patch];
    return model->of[patch].first_component + own->kind->component(own, location);
}

int model_body(const model_t *model, int patch, const location_t *location) {
    return model->body_count == 1 ? 0 : model->body_of[model_component(model, patch, location)];
}

int patch_body(const model_t *model, int patch) {
    if (patch_component_count(&model->patches[patch]) == 0)
        return -1;
    return model->body_of[model->of[patch].first_component];
}

/* ---- C0 knots */

int first_c0_knot_from(const patch_topology_t *of, int d, double t) {
    int low = 0;
    int high = of->c0_knots[d].count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (of->c0_knots[d].items[middle] < t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int find_c0_knot(const patch_topology_t *of, int d, double t) {
    const int i = first_c0_knot_from(of, d, t);
    return i < of->c0_knots[d].count && of->c0_knots[d].items[i] == t ? i : -1;
}

/* ---- Edges */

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

int find_edge(const model_t *model, const patch_curve_t *curve, double t) {
    const index_range_t edges = model->of[curve->patch].edges;
    const int wanted = boundary_curve_number(curve);
    int low = edges.first;
    int high = edges.end;
    while (low < high) {
        const int middle = (low + high) / 2;
        const patch_curve_t *line = &model->edges.items[middle].line;
        const int number = boundary_curve_number(line);
        if (number < wanted || (number == wanted && line->range[0] <= t))
            low = middle + 1;
        else
            high = middle;
    }
    if (low > edges.first && same_line(&model->edges.items[low - 1].line, curve))
        return low - 1;
    return low < edges.end && same_line(&model->edges.items[low].line, curve) ? low : -1;
}

int free_stretch(const model_t *model, int first, patch_curve_t *stretch) {
    *stretch = model->edges.items[first].line;
    for (int e = first; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (edge->joined || !same_line(&edge->line, stretch))
            return e;
        stretch->range[1] = edge->line.range[1];
    }
    return model->edges.count;
}

bool line_holds(const patch_curve_t *line, const patch_location_t *on_patch) {
    return line->patch == on_patch->patch && parameter_line_holds(line, &on_patch->location);
}

/* ---- Interfaces */

/* Returns where on the other patch to look for the point at t of the interface's line. */
static search_scope_t scope_across(const model_t *model, const interface_t *interface, double t) {
    /* The two ends of a closed line are one point, so each half of the interface leaves out this share at the far
     * one. */
    const double left_out = 0.02;
    if (interface->kind == ON_CURVE)
        return search_scope(interface->other, HUGE_VAL);
    const patch_curve_t *on = &interface->on;
    const patch_curve_t whole = whole_line(&model->patches[interface->other], on);
    const bool in_second_half = (t > lerp(interface->line.range, 0.5)) != interface->reversed;
    /* The near end has been moved onto a C0 knot, so the nearest point may lie a little past it. */
    patch_curve_t searched = *on;
    searched.range[0] = in_second_half ? lerp(on->range, left_out) : whole.range[0];
    searched.range[1] = in_second_half ? whole.range[1] : lerp(on->range, 1 - left_out);
    return line_scope(&searched, HUGE_VAL);
}

patch_location_t location_across_interface(const model_t *model, const interface_t *interface, double t) {
    /* The gap is known only at the interface's probes, and may be wider between them. */
    const double gap_spare = 4;
    double x[3];
    line_point(&model->patches[interface->line.patch].exact, &interface->line, t, x);

    /* A short reach makes the search quick, and nearly always serves. */
    search_scope_t scope = scope_across(model, interface, t);
    scope.reach = gap_spare * interface->gap + model->tolerance + SEARCH_ROUNDING * model->size;
    projection_t hit = locator_search(&model->locator, &scope, x);
    if (hit.surface < 0) {
        scope.reach = HUGE_VAL;
        hit = locator_search(&model->locator, &scope, x);
    }
    if (interface->kind == ON_CURVE)
        return (patch_location_t){interface->other, hit.location};
    const surface_t *other = &model->patches[interface->other].exact;
    const double t_across = line_parameter(&interface->on, &hit.location);
    return (patch_location_t){interface->other, line_location(other, &interface->on, t_across)};
}

int edge_across(const model_t *model, const interface_t *interface, double t) {
    const patch_location_t across = location_across_interface(model, interface, t);
    return find_edge(model, &interface->on, line_parameter(&interface->on, &across.location));
}
