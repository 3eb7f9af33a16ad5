#include "model/projection.h"

#include "levelset/boundary_segments.h"
#include "levelset/grid_closest_point.h"
#include "topology/interfaces.h"

static const foot_t NO_FOOT = {.place.patch = -1, .distance = HUGE_VAL};

static foot_t level_set_foot(const model_t *model, int patch, const double x[3], double reach) {
    const background_grid_t *survey = model->patches[patch].survey;
    /* Away from its cells the search for a level set's nearest point goes through all of them. */
    if (box_distance(&model->patches[patch].box, x) > reach || survey->cells.count == 0 ||
        (reach <= grid_spacing(survey) && grid_cell_near(survey, x) < 0))
        return NO_FOOT;
    foot_t foot = {.place = {patch, grid_nearest(survey, x)}};
    vec_copy(foot.place.location.x, foot.x);
    grid_gradient(survey, &survey->cells.items[foot.place.location.cell], 0, foot.x, foot.normal);
    normalise(foot.normal);
    foot.distance = distance(foot.x, x);
    return foot.distance <= reach ? foot : NO_FOOT;
}

foot_t hit_foot(const model_t *model, const projection_t *hit) {
    if (hit->surface < 0)
        return NO_FOOT;
    foot_t foot = {.place = {hit->surface, hit->location}, .distance = hit->distance};
    partials_t at;
    surface_eval_regular(&model->patches[hit->surface].exact, &hit->location, 1, NORMAL_DEPTH, &at);
    vec_copy(at.d[D_0], foot.x);
    partials_normal(&at, foot.normal);
    return foot;
}

foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach) {
    if (is_level_set(&model->patches[patch]))
        return level_set_foot(model, patch, x, reach);
    const search_scope_t scope = search_scope(patch, reach);
    const projection_t hit = locator_search(&model->locator, &scope, x);
    return hit_foot(model, &hit);
}

static bool clear_of_boundary_segments(const background_grid_t *survey, const double x[3], double margin) {
    for (int s = 0; s < survey->boundary_segments.count; s++) {
        double nearest[3];
        if (boundary_segment_nearest(survey, &survey->boundary_segments.items[s], x, margin, nearest) <= margin)
            return false;
    }
    return true;
}

bool clear_of_rim(const model_t *model, int patch, const double x[3], double margin) {
    const patch_t *own = &model->patches[patch];
    if (is_level_set(own))
        return clear_of_boundary_segments(own->survey, x, margin);
    if (own->region) {
        search_scope_t borders = search_scope(patch, margin);
        borders.range[ALONG_TRIM_EDGE][0] = 0;
        return locator_search(&model->locator, &borders, x).surface < 0;
    }
    for (int side = RM_SIDE_R_MIN; side <= RM_SIDE_S_MAX; side++) {
        const patch_curve_t line = patch_side(own, patch, (rm_side_t)side);
        const search_scope_t scope = line_scope(&line, margin);
        if (locator_search(&model->locator, &scope, x).surface >= 0 && find_edge(model, &line, line.range[0]) >= 0)
            return false;
    }
    return true;
}
