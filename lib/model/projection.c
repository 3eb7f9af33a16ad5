/* Searches on one patch of a model, by its kind. */
#include "model/projection.h"

#include "model/parametric_patch.h"

foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach) {
    const indexed_patch_t on = indexed_patch(model, patch);
    return on.patch->kind->closest_point(&on, x, reach);
}

foot_t hit_foot(const model_t *model, const projection_t *hit) {
    return hit->surface < 0 ? no_foot() : parametric_foot(&model->patches[hit->surface], hit);
}

bool clear_of_boundary(const model_t *model, int patch, const double x[3], double margin) {
    const indexed_patch_t on = indexed_patch(model, patch);
    return on.patch->kind->clear_of_boundary(&on, x, margin);
}
