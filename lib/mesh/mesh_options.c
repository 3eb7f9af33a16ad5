/* Copying and comparing the options of a discretisation. */
#include "mesh/mesh_options.h"

#include "base/assert.h"

rm_status_t mesh_options_copy(pool_t *pool, const mesh_options_t *options, mesh_options_t *copy) {
    *copy = *options;
    COPY(pool, copy->meshes, options->meshes, options->patch_count);
    for (int patch = 0; patch < options->patch_count; patch++)
        for (int d = 0; d < 2; d++) {
            knot_options_t *knots = &copy->meshes[patch].along[d];
            if (knots->given_count > 0)
                COPY(pool, knots->given, knots->given, knots->given_count);
        }
    return RM_OK;
}

static bool gradings_equal(const grading_t *a, const grading_t *b) {
    for (int k = 0; k < RM_MAX_GRADING; k++)
        if (a->at[k] != b->at[k] || a->repeats[k] != b->repeats[k])
            return false;
    return true;
}

static bool knots_equal(const knot_options_t *a, const knot_options_t *b) {
    if (a->elements != b->elements || a->parts != b->parts || a->given_count != b->given_count)
        return false;
    for (int kind = 0; kind < BOUNDARY_LAYER_KINDS; kind++)
        if (!gradings_equal(&a->grading[kind], &b->grading[kind]))
            return false;
    for (int i = 0; i < a->given_count; i++)
        if (a->given[i] != b->given[i])
            return false;
    return true;
}

static bool meshes_equal(const patch_mesh_options_t *a, const patch_mesh_options_t *b) {
    return a->degree == b->degree && a->continuity == b->continuity && a->c0_lines == b->c0_lines &&
           a->locking_free == b->locking_free && a->fitted_grid == b->fitted_grid &&
           a->extra_degree == b->extra_degree && knots_equal(&a->along[0], &b->along[0]) &&
           knots_equal(&a->along[1], &b->along[1]);
}

static bool tangencies_equal(const tangency_t *a, const tangency_t *b) {
    return a->method == b->method && a->multiplier_offset == b->multiplier_offset && a->penalty == b->penalty;
}

bool mesh_options_equal(const mesh_options_t *a, const mesh_options_t *b) {
    ASSERT(a->patch_count == b->patch_count);
    if (!tangencies_equal(&a->tangency, &b->tangency))
        return false;
    for (int patch = 0; patch < a->patch_count; patch++)
        if (!meshes_equal(&a->meshes[patch], &b->meshes[patch]))
            return false;
    return true;
}

void grading_extend(grading_t *grading, int levels, double ratio, int repeats) {
    for (int k = 0; k < levels; k++) {
        const int level = grading->levels;
        if (level == RM_MAX_GRADING)
            return;
        grading->at[level] = ratio * (level > 0 ? grading->at[level - 1] : 1);
        grading->repeats[level] = repeats;
        grading->levels++;
    }
}
