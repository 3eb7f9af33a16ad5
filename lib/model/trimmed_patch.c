/* A trimmed patch has the connected components and the trim edges of its region. */
#include "model/trimmed_patch.h"

#include "base/assert.h"
#include "model/parametric_patch.h"

static rm_status_t integrals(const patch_t *patch, int points, integrals_t *sum) {
    return parametric_integrals(&patch->exact, patch->region, points, sum);
}

static rm_status_t find_area(const patch_t *patch, double *area) {
    /* Each way in a subcell. They are many, as the user sees this figure. */
    enum { GAUSS_POINTS = 12 };
    integrals_t sum = {0};
    TRY(integrals(patch, GAUSS_POINTS, &sum));
    *area = sum.area;
    return RM_OK;
}

static int component_count(const patch_t *patch) {
    return patch->region->components;
}

static int component_at(const patch_t *patch, const location_t *location) {
    return component_count(patch) > 1 ? region_component(patch->region, location->param) : 0;
}

/* The location lies on the component's boundary. */
static location_t location_in_component(const patch_t *patch, int component) {
    ASSERT(component >= 0 && component < component_count(patch));
    const monotone_segment_t *segment = patch->region->monotone_segments.items;
    while (segment->label != component)
        segment++;
    double param[2];
    bezier_eval(segment->part.curve, lerp(segment->part.t, 0.5), param);
    return surface_location(&patch->exact, param);
}

static int boundary_curve_count(const patch_t *patch) {
    return patch->region->edges.count;
}

static patch_curve_t boundary_curve(const patch_t *patch, int index, int number) {
    const double *range = patch->region->edges.items[number].range;
    return (patch_curve_t){.kind = CURVE_TRIM_EDGE,
                           .patch = index,
                           .along = ALONG_TRIM_EDGE,
                           .range = {range[0], range[1]},
                           .inward = 1,
                           .region = patch->region,
                           .trim_edge = number};
}

/* The list first holds the locator's cells, which come edge by edge. */
static rm_status_t boundary_curves_near(pool_t *pool, const indexed_patch_t *on, const box_t *box, double reach,
                                        int_list_t *numbers) {
    const locator_cells_t *cells = &on->locator->parts[on->index].trim_edges;
    TRY(box_tree_list(pool, &cells->tree, box, reach, numbers));
    int count = 0;
    for (int i = 0; i < numbers->count; i++) {
        const int number = cells->list.items[numbers->items[i]].trim_edge;
        if (count == 0 || numbers->items[count - 1] != number)
            numbers->items[count++] = number;
    }
    numbers->count = count;
    return RM_OK;
}

static bool boundary_holds(const indexed_patch_t *on, const patch_curve_t *stretch, const location_t *location,
                           oriented_point_t *point) {
    const patch_t *patch = on->patch;
    double x[3];
    parametric_position(patch, location, x);
    const search_scope_t scope = line_scope(stretch, ON_SURFACE * box_size(&patch->box));
    const projection_t hit = locator_search(on->locator, &scope, x);
    if (hit.surface < 0)
        return false;
    const location_t on_edge = line_location(&patch->exact, stretch, line_parameter(stretch, &hit.location));
    line_oriented_point(&patch->exact, stretch, &on_edge, point);
    return true;
}

static bool clear_of_boundary(const indexed_patch_t *on, const double x[3], double margin) {
    search_scope_t trim_edges = search_scope(on->index, margin);
    trim_edges.range[ALONG_TRIM_EDGE][0] = 0;
    return locator_search(on->locator, &trim_edges, x).surface < 0;
}

const patch_kind_t TRIMMED_PATCH = {
    .name = "a trimmed patch",
    .has_parameters = true,
    .cuts_elements = true,
    .trim = NULL, /* a patch is trimmed once, while it is still whole */
    .position = parametric_position,
    .oriented_point = parametric_oriented_point,
    .closest_point = parametric_closest_point,
    .integrals = integrals,
    .area = find_area,
    .spread_points = parametric_spread_points,
    .component_count = component_count,
    .component = component_at,
    .location_in_component = location_in_component,
    .boundary_curve_count = boundary_curve_count,
    .boundary_curve = boundary_curve,
    .boundary_curves_near = boundary_curves_near,
    .boundary_holds = boundary_holds,
    .clear_of_boundary = clear_of_boundary,
};
