/* A whole patch is one connected component, and its boundary is its four sides. */
#include "model/whole_patch.h"

#include "model/parametric_patch.h"
#include "model/trimmed_patch.h"
#include "model/trimming.h"
#include "nurbs/measure.h"

static rm_status_t trim(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds, patch_t *patch) {
    TRY(find_trimmed_region(pool, patch, loops, bounds, &patch->region));
    if (patch->region)
        patch->kind = &TRIMMED_PATCH;
    return RM_OK;
}

static rm_status_t integrals(const patch_t *patch, int points, integrals_t *sum) {
    return parametric_integrals(&patch->exact, NULL, points, sum);
}

static rm_status_t find_area(const patch_t *patch, double *area) {
    *area = surface_area(&patch->exact);
    return RM_OK;
}

static int component_count(const patch_t *patch) {
    (void)patch;
    return 1;
}

static int component_at(const patch_t *patch, const location_t *location) {
    (void)patch;
    (void)location;
    return 0;
}

static location_t location_in_component(const patch_t *patch, int component) {
    (void)component;
    const double param[2] = {lerp(patch->own[0].breaks, 0.5), lerp(patch->own[1].breaks, 0.5)};
    return surface_location(&patch->exact, param);
}

static int boundary_curve_count(const patch_t *patch) {
    (void)patch;
    return PATCH_SIDES;
}

static patch_curve_t boundary_curve(const patch_t *patch, int index, int number) {
    return patch_side(patch, index, (rm_side_t)number);
}

/* The sides are too few to be worth a search. */
static rm_status_t boundary_curves_near(pool_t *pool, const indexed_patch_t *on, const box_t *box, double reach,
                                        int_list_t *numbers) {
    (void)on;
    (void)box;
    (void)reach;
    numbers->count = 0;
    for (int side = 0; side < PATCH_SIDES; side++)
        PUSH(pool, *numbers, side);
    return RM_OK;
}

/* The test is exact, as model_locate snaps a user's point onto a side. */
static bool boundary_holds(const indexed_patch_t *on, const patch_curve_t *stretch, const location_t *location,
                           oriented_point_t *point) {
    if (!parameter_line_holds(stretch, location))
        return false;
    const location_t on_side = line_location(&on->patch->exact, stretch, line_parameter(stretch, location));
    line_oriented_point(&on->patch->exact, stretch, &on_side, point);
    return true;
}

static bool clear_of_boundary(const indexed_patch_t *on, const double x[3], double margin) {
    for (int side = 0; side < PATCH_SIDES; side++) {
        if (on->patch->is_pole[side])
            continue;
        const patch_curve_t line = patch_side(on->patch, on->index, (rm_side_t)side);
        const search_scope_t scope = line_scope(&line, margin);
        if (locator_search(on->locator, &scope, x).surface >= 0)
            return false;
    }
    return true;
}

const patch_kind_t WHOLE_PATCH = {
    .name = "a whole patch",
    .has_parameters = true,
    .cuts_elements = false,
    .joint_directions = 2,
    .trim = trim,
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
