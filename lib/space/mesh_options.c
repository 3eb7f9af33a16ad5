#include "space/mesh_options.h"

rm_status_t mesh_options_copy(pool_t *pool, const mesh_options_t *options, mesh_options_t *copy) {
    *copy = *options;
    COPY(pool, copy->meshes, options->meshes, options->patch_count);
    for (int k = 0; k < 2 * options->patch_count; k++) {
        knot_options_t *knots = &copy->meshes[k / 2].along[k % 2];
        if (knots->given_count > 0)
            COPY(pool, knots->given, knots->given, knots->given_count);
    }
    return RM_OK;
}

static bool knots_equal(const knot_options_t *a, const knot_options_t *b) {
    bool equal = a->elements == b->elements && a->parts == b->parts && a->given_count == b->given_count;
    for (int kind = 0; kind < BOUNDARY_LAYER_KINDS; kind++)
        for (int k = 0; k < RM_MAX_GRADING; k++)
            equal &= a->grading[kind].at[k] == b->grading[kind].at[k] &&
                     a->grading[kind].repeats[k] == b->grading[kind].repeats[k];
    for (int i = 0; i < a->given_count && equal; i++)
        equal = a->given[i] == b->given[i];
    return equal;
}

static bool meshes_equal(const patch_mesh_options_t *a, const patch_mesh_options_t *b) {
    return a->degree == b->degree && a->continuity == b->continuity && a->c0_lines == b->c0_lines &&
           a->focus == b->focus && knots_equal(&a->along[0], &b->along[0]) &&
           knots_equal(&a->along[1], &b->along[1]);
}

bool mesh_options_equal(const mesh_options_t *a, const mesh_options_t *b) {
    bool equal = a->locking_free == b->locking_free && a->tangency.method == b->tangency.method &&
                 a->tangency.multiplier_offset == b->tangency.multiplier_offset &&
                 a->tangency.penalty == b->tangency.penalty;
    for (int k = 0; k < a->patch_count && equal; k++)
        equal = meshes_equal(&a->meshes[k], &b->meshes[k]);
    return equal;
}

void grading_extend(grading_t *grading, int levels, double ratio, int repeats) {
    for (int k = 0; k < levels && grading->levels < RM_MAX_GRADING; k++, grading->levels++) {
        grading->at[grading->levels] = ratio * (grading->levels > 0 ? grading->at[grading->levels - 1] : 1);
        grading->repeats[grading->levels] = repeats;
    }
}
