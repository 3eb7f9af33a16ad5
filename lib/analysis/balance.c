/* Judges the balance of the loads, on finer meshes where the solve's own leaves it in doubt. */
#include "analysis/balance.h"

#include "constraint/rigid_motion.h"
#include "space/space_create.h"

/* The share of the loads' total that may drive a free motion. The rows that hold the mean motion spread it evenly
 * over the shell. */
static const double BALANCED = 1e-4;
/* An imbalance that changes by less than this share from one mesh to the next is the loads' own. */
static const double SETTLED = 0.02;
/* The finer meshes are only integrated over, not solved on. They start with this many elements over the model,
 * which double until the last level or the effort, in unknowns, is reached. */
enum { FIRST_ELEMENTS = 12, LEVELS = 6, MOST_EFFORT = 1500000 };

static rm_status_t options_of_level(pool_t *pool, const problem_t *problem, int level, mesh_options_t *options) {
    const model_t *model = problem->model;
    *options = (mesh_options_t){.patch_count = model->patch_count, .tangency = problem->options.tangency};
    NEW(pool, options->meshes, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        const patch_t *patch = &model->patches[k];
        patch_mesh_options_t *mesh = &options->meshes[k];
        *mesh =
            (patch_mesh_options_t){.degree = mesh_kind_for(patch)->integration_degree, .continuity = RM_MAX_DEGREE};
        for (int d = 0; d < 2; d++) {
            const double elements = ceil(FIRST_ELEMENTS * patch->length[d] / model->size);
            mesh->along[d].elements = (int)lesser(ldexp(elements, level), RM_MAX_ELEMENTS);
        }
    }
    return RM_OK;
}

static rm_status_t imbalance_on_space(const problem_t *problem, run_t *run, const space_t *space,
                                      imbalance_t *imbalance) {
    SCRATCH(scratch);
    sections_t sections;
    load_case_t load_case;
    TRY(sections_create(&scratch, run, space, problem->sections, problem->shear_factor, &sections));
    loads_t loads;
    TRY(loads_with_weights(&scratch, problem->model, &problem->masses, &problem->loads, &loads));
    loads.rough = problem->loads.rough;
    TRY(load_vector_create(&scratch, run, space, &loads, sections_section, &sections, &load_case.loads));
    TRY(load_case_constrain(&scratch, run, problem, &sections, &load_case));
    return find_imbalance(&load_case.constraints, load_case.loads.sums, imbalance);
}

/* Leaves the imbalance as it was, and `found` false, if the mesh is too coarse for the geometry. */
static rm_status_t imbalance_on_mesh(const problem_t *problem, run_t *run, const mesh_options_t *options,
                                     bool *found, imbalance_t *imbalance) {
    space_t *space = NULL;
    rm_status_t status = problem_space_create(problem, run, options, &space);
    *found = status == RM_OK;
    if (*found)
        status = imbalance_on_space(problem, run, space, imbalance);
    else if (run->too_coarse)
        status = RM_OK;
    run->too_coarse = false;
    space_release(space);
    return status;
}

rm_status_t check_loads_balance(const problem_t *problem, run_t *run, const load_case_t *load_case) {
    imbalance_t imbalance;
    TRY(find_imbalance(&load_case->constraints, load_case->loads.sums, &imbalance));
    for (int level = 0; level < LEVELS; level++) {
        if (imbalance.share <= BALANCED)
            return RM_OK;
        SCRATCH(scratch);
        mesh_options_t options;
        mesh_size_t size;
        TRY(options_of_level(&scratch, problem, level, &options));
        const rm_status_t status =
            mesh_options_size(problem->model, &options, (index_range_t){0, options.patch_count}, &size);
        if (status == RM_ERROR_MEMORY)
            return status;
        if (status != RM_OK || size.effort > MOST_EFFORT)
            break;
        const double before = imbalance.share;
        bool found;
        TRY(imbalance_on_mesh(problem, run, &options, &found, &imbalance));
        if (found && level > 0 && fabs(imbalance.share - before) < SETTLED * (imbalance.share - BALANCED))
            break;
    }
    return imbalance.share <= BALANCED ? RM_OK : refuse_imbalance(problem->model, &imbalance);
}
