/* The matrix's diagonal for a node's translation is about G t, whatever the size of its elements, unless they are
 * slender or crumpled. Rounding in a node that is far stiffer acts on the rest of the shell like a support. */
#include "analysis/rounding_failure.h"

/* Meshes that are graded towards an edge reach this ratio in sound models. */
static const double ORDINARY_RATIO = 1e3;

/* The scale of an unknown is one over the root of its diagonal. */
static double node_stiffness(const system_t *system, const nodal_frames_t *frames, int node) {
    const nodal_frame_t *frame = &frames->of[node];
    if (frame->free[TRANSLATION] == 0)
        return 0;
    const double scale = system->linear.scale[frame->first];
    return 1 / (scale * scale);
}

/* Neighbours share the nodes on their joint, so the sum is the greatest on the patch that makes them stiff. */
static double patch_stiffness(const system_t *system, const space_t *space, const nodal_frames_t *frames, int patch,
                              int *stiffest) {
    const dof_map_t *dof_map = &space->field_blocks[SHELL_BLOCK].dof_maps[patch];
    double sum = 0;
    double most = 0;
    for (int f = 0; f < dof_map->basis[0].size * dof_map->basis[1].size; f++) {
        const int node = dof_map->node[f];
        if (space->nodes[node].idle)
            continue;
        const double stiffness = node_stiffness(system, frames, node);
        sum += stiffness;
        if (stiffness > most) {
            most = stiffness;
            *stiffest = node;
        }
    }
    return sum;
}

/* Returns the patch, or -1 if none has a free node. */
static int stiffest_patch(const system_t *system, const space_t *space, const nodal_frames_t *frames,
                          int *stiffest) {
    int found = -1;
    double most = 0;
    for (int k = 0; k < space->model->patch_count; k++) {
        int node = 0;
        const double sum = patch_stiffness(system, space, frames, k, &node);
        if (sum > most) {
            most = sum;
            found = k;
            *stiffest = node;
        }
    }
    return found;
}

static section_t softest_section(const sections_t *sections, int some_patch) {
    const model_t *model = sections->space->model;
    section_t softest = sections_anywhere(sections, some_patch);
    for (int k = 0; k < model->patch_count; k++) {
        if (patch_component_count(&model->patches[k]) == 0)
            continue;
        const section_t section = sections_anywhere(sections, k);
        if (section_shear_scale(&section) < section_shear_scale(&softest))
            softest = section;
    }
    return softest;
}

rm_status_t diagnose_rounding(const system_t *system, const sections_t *sections, const nodal_frames_t *frames,
                              rm_status_t status) {
    if (status != RM_ERROR_SOLVER || !system->linear.spoilt)
        return status;
    const space_t *space = sections->space;
    int node = 0;
    const int patch = stiffest_patch(system, space, frames, &node);
    if (patch < 0)
        return status;
    const section_t softest = softest_section(sections, patch);
    const double ratio = node_stiffness(system, frames, node) / section_shear_scale(&softest);
    /* The shell's slenderness costs digits too. The greater of the two takes the blame. */
    if (ratio < greater(ORDINARY_RATIO, space->model->size / softest.thickness))
        return status;
    return FAIL(
        status,
        "rounding spoils the solution, as patch %d is %.2g times as stiff near " PLACE " as the rest of the "
        "shell: it is a sliver or crumpled there, its elements are too slender, or its modulus is too high. "
        "Repair the patch or leave it out",
        patch_number(space->model, patch), ratio, XYZ(space->nodes[node].x));
}
