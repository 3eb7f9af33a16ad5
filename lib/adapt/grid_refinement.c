/* A grid starts coarse, and is refined evenly at the expected rate of convergence. */
#include "adapt/grid_refinement.h"

#include "adapt/span_errors.h"

/* The cells across a level set. */
static const double CELLS_ACROSS_LEVEL_SET = 6;
/* The cells of a level set fall differently on each grid, so a smaller step than this may gain nothing. */
static const double LEAST_CELL_GROWTH = 1.15;

void first_grids(const model_t *model, mesh_options_t *options) {
    for (int i = 0; i < model->level_sets.count; i++) {
        const int k = model->level_sets.items[i];
        const patch_t *patch = &model->patches[k];
        options->meshes[k].along[0].elements =
            (int)ceil(CELLS_ACROSS_LEVEL_SET * patch->length[0] / box_size(&patch->box));
    }
}

double error_on_grids(const indicator_t *indicator) {
    const int_list_t *level_sets = &indicator->space->model->level_sets;
    double sum = 0;
    for (int i = 0; i < level_sets->count; i++)
        sum += indicator_patch_sum(indicator, level_sets->items[i]);
    return sum;
}

/* A background grid can only be refined as a whole. Its nodes grow with the square of the cells across it. */
static void refine_cells(const indicator_t *indicator, const mesh_t *mesh, double reduction, double most_growth,
                         patch_mesh_options_t *options) {
    double factor = lesser(pow(greater(reduction, 1), 1 / expected_rate(mesh->degree)), sqrt(most_growth));
    for (int e = 0; e < mesh_elements(mesh); e++)
        factor = greater(factor, lesser(indicator->of[mesh->patch][e].least_parts[0], sqrt(most_growth)));
    if (factor > 1)
        options->along[0].elements =
            (int)lesser(ceil(greater(factor, LEAST_CELL_GROWTH) * options->along[0].elements), RM_MAX_ELEMENTS);
}

void refine_grids(const indicator_t *indicator, double reduction, double most_growth, mesh_options_t *options) {
    const space_t *space = indicator->space;
    for (int i = 0; i < space->model->level_sets.count; i++) {
        const int k = space->model->level_sets.items[i];
        refine_cells(indicator, &space->meshes[k], reduction, most_growth, &options->meshes[k]);
    }
}
