#include "analysis/balance.h"

#include "constraint/rigid.h"

/* The share of the loads' total that may drive a free motion. The rows that hold the mean motion spread it evenly
 * over the shell. */
static const double BALANCED = 1e-4;
/* An imbalance that changes by less than this share from one mesh to the next is the loads' own. */
static const double SETTLED = 0.02;
/* The finer meshes are only integrated over, not solved on. They start with this many spans over the model, which
 * double until the last level or the effort, in unknowns, is reached. */
enum { FIRST_SPANS = 12, LEVELS = 6, MOST_EFFORT = 1500000 };
enum { PATCH_DEGREE = 5, LEVEL_SET_DEGREE = 4 };

static rm_status_t plan_level(pool_t *pool, const task_t *task, int level, plan_t *plan) {
    const model_t *model = task->model;
    *plan = (plan_t){.patch_count = model->patch_count, .tangency = task->plan.tangency};
    NEW(pool, plan->meshes, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        const patch_t *patch = &model->patches[k];
        mesh_request_t *mesh = &plan->meshes[k];
        *mesh = (mesh_request_t){.degree = is_level_set(patch) ? LEVEL_SET_DEGREE : PATCH_DEGREE,
                                 .continuity = RM_MAX_DEGREE};
        for (int d = 0; d < 2; d++) {
            const double spans = ceil(FIRST_SPANS * patch->length[d] / model->size);
            mesh->along[d].elements = (int)lesser(ldexp(spans, level), RM_MAX_ELEMENTS);
        }
    }
    return RM_OK;
}

static rm_status_t imbalance_on_space(const task_t *task, run_t *run, const space_t *space,
                                      imbalance_t *imbalance) {
    SCRATCH(scratch);
    walls_t walls;
    case_t c;
    TRY(walls_create(&scratch, run, space, task->walls, task->shear_factor, &walls));
    TRY(load_vector_create(&scratch, run, space, &task->loads, walls_section, &walls, &c.loads));
    TRY(case_constrain(&scratch, run, task, &walls, &c));
    return find_imbalance(&c.constraints, c.loads.sums, imbalance);
}

/* Leaves the imbalance as it was, and `found` false, if the plan is too coarse for the geometry. */
static rm_status_t imbalance_on_plan(const task_t *task, run_t *run, const plan_t *plan, bool *found,
                                     imbalance_t *imbalance) {
    space_t *space = NULL;
    rm_status_t status = space_create(run, task->model, plan, &space);
    *found = status == RM_OK;
    if (*found)
        status = imbalance_on_space(task, run, space, imbalance);
    else if (run->too_coarse)
        status = RM_OK;
    run->too_coarse = false;
    space_release(space);
    return status;
}

rm_status_t check_loads_balance(const task_t *task, run_t *run, const case_t *c) {
    imbalance_t imbalance;
    TRY(find_imbalance(&c->constraints, c->loads.sums, &imbalance));
    for (int level = 0; level < LEVELS; level++) {
        if (imbalance.share <= BALANCED)
            return RM_OK;
        SCRATCH(scratch);
        plan_t plan;
        plan_size_t size;
        TRY(plan_level(&scratch, task, level, &plan));
        const rm_status_t status = plan_size(task->model, &plan, (index_range_t){0, plan.patch_count}, &size);
        if (status == RM_ERROR_MEMORY)
            return status;
        if (status != RM_OK || size.effort > MOST_EFFORT)
            break;
        const double before = imbalance.share;
        bool found;
        TRY(imbalance_on_plan(task, run, &plan, &found, &imbalance));
        if (found && level > 0 && fabs(imbalance.share - before) < SETTLED * (imbalance.share - BALANCED))
            break;
    }
    return imbalance.share <= BALANCED ? RM_OK : refuse_imbalance(task->model, &imbalance);
}
