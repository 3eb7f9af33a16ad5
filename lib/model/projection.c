/* Searches on the patches of a model, by their kinds. */
#include "model/projection.h"

#include "model/parametric_patch.h"

foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach) {
    const indexed_patch_t on = indexed_patch(model, patch);
    return on.patch->kind->closest_point(&on, x, reach);
}

foot_t model_foot(const model_t *model, const search_scope_t *scope, const double x[3]) {
    const projection_t hit = locator_search(&model->locator, scope, x);
    foot_t nearest = hit.surface < 0 ? no_foot() : parametric_foot(&model->patches[hit.surface], &hit);
    for (int i = 0; i < model->level_sets.count; i++) {
        const int patch = model->level_sets.items[i];
        if (patch == scope->excluded)
            continue;
        const foot_t foot = patch_foot(model, patch, x, scope->reach);
        if (foot.distance < nearest.distance)
            nearest = foot;
    }
    return nearest;
}

/* The locator's tree has no level sets, and those are few. */
rm_status_t patches_near(pool_t *pool, const model_t *model, const box_t *box, double reach, int_list_t *patches) {
    TRY(box_tree_list(pool, &model->locator.tree, box, reach, patches));
    for (int i = 0; i < model->level_sets.count; i++)
        PUSH(pool, *patches, model->level_sets.items[i]);
    return RM_OK;
}

bool clear_of_boundary(const model_t *model, int patch, const double x[3], double margin) {
    const indexed_patch_t on = indexed_patch(model, patch);
    return on.patch->kind->clear_of_boundary(&on, x, margin);
}
