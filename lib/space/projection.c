#include "space/projection.h"

#include "space/contacts.h"
#include "space/level_set.h"
#include "space/strokes.h"

static const foot_t NO_FOOT = {.place.patch = -1, .distance = HUGE_VAL};

static foot_t level_set_foot(const model_t *model, int patch, const double x[3], double reach) {
    const trace_t *survey = model->patches[patch].survey;
    /* Away from its cells the search for a level set's nearest point goes through all of them. */
    if (box_distance(&model->patches[patch].box, x) > reach || survey->cells.count == 0 ||
        (reach <= trace_spacing(survey) && trace_cell_near(survey, x) < 0))
        return NO_FOOT;
    foot_t foot = {.place = {patch, trace_nearest(survey, x)}};
    vec_copy(foot.place.site.param, foot.x);
    trace_gradient(survey, &survey->cells.items[foot.place.site.span[0]], 0, foot.x, foot.normal);
    normalise(foot.normal);
    foot.distance = distance(foot.x, x);
    return foot.distance <= reach ? foot : NO_FOOT;
}

foot_t hit_foot(const model_t *model, const hit_t *hit) {
    if (hit->surface < 0)
        return NO_FOOT;
    foot_t foot = {.place = {hit->surface, hit->site}, .distance = hit->distance};
    partials_t at;
    surface_eval_regular(&model->patches[hit->surface].exact, &hit->site, 1, NORMAL_DEPTH, &at);
    vec_copy(at.d[D_0], foot.x);
    partials_normal(&at, foot.normal);
    return foot;
}

foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach) {
    if (is_level_set(&model->patches[patch]))
        return level_set_foot(model, patch, x, reach);
    const scope_t scope = scope_of(patch, reach);
    const hit_t hit = locator_search(&model->locator, &scope, x);
    return hit_foot(model, &hit);
}

static bool clear_of_strokes(const trace_t *survey, const double x[3], double margin) {
    for (int s = 0; s < survey->strokes.count; s++) {
        double nearest[3];
        if (stroke_nearest(survey, &survey->strokes.items[s], x, margin, nearest) <= margin)
            return false;
    }
    return true;
}

bool clear_of_rim(const model_t *model, int patch, const double x[3], double margin) {
    const patch_t *own = &model->patches[patch];
    if (is_level_set(own))
        return clear_of_strokes(own->survey, x, margin);
    if (own->region) {
        scope_t borders = scope_of(patch, margin);
        borders.range[ALONG_BORDER][0] = 0;
        return locator_search(&model->locator, &borders, x).surface < 0;
    }
    for (int side = RM_SIDE_R_MIN; side <= RM_SIDE_S_MAX; side++) {
        const line_t line = patch_side(own, patch, (rm_side_t)side);
        const scope_t scope = line_scope(&line, margin);
        if (locator_search(&model->locator, &scope, x).surface >= 0 && find_edge(model, &line, line.range[0]) >= 0)
            return false;
    }
    return true;
}
