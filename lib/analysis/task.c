#include "analysis/task.h"

bool task_has_callbacks(const task_t *task) {
    bool found = false;
    for (int k = 0; k < task->model->patch_count; k++)
        found |= (task->walls[k].layup ? task->walls[k].fibre.fn : task->walls[k].thickness.fn) != NULL;
    for (int k = 0; k < task->loads.spread.count; k++)
        found |= task->loads.spread.items[k].source.fn != NULL;
    for (int k = 0; k < task->supports.edges.count; k++)
        found |= task->supports.edges.items[k].motion.fn != NULL;
    return found;
}

void stage_forget_system(stage_t *stage) {
    system_destroy(stage->system);
    stage->system = NULL;
    stage->refused_bytes = 0;
}

/* A system that did not fit is not tried again under the same limit, as its assembly would push out the coarser
 * steps' factors in every solve. */
rm_status_t stage_provide_system(stage_t *stage, run_t *run, const walls_t *walls, const constraints_t *constraints,
                                 const frames_t *frames) {
    if (stage->system && !system_has_walls(stage->system, walls))
        stage_forget_system(stage);
    if (stage->system)
        return RM_OK;
    const double held = budget_least_held(&run->budget);
    if (stage->refused_bytes > 0)
        TRY(budget_check_total(&run->budget, held + stage->refused_bytes, "the factorisation"));
    run->budget.refused_bytes = 0;
    const rm_status_t status = system_create(run, walls, constraints, frames, NULL, &stage->system);
    stage->refused_bytes = greater(0, run->budget.refused_bytes - held);
    return status;
}

static double spare_bytes(const stage_t *stage) {
    return stage->system && !stage->in_use ? stage->system->pool.bytes : 0;
}

double task_make_room(task_t *task, double room) {
    double held = 0;
    double spare = 0;
    for (const stage_t *stage = task->stages; stage < task->stages + MAX_STAGES; stage++) {
        held += stage->space ? stage->space->shared.pool.bytes : 0;
        held += stage->system ? stage->system->pool.bytes : 0;
        spare += spare_bytes(stage);
    }
    if (held - spare > room)
        return held - spare;
    for (stage_t *stage = task->stages; stage < task->stages + MAX_STAGES; stage++)
        if (held > room && spare_bytes(stage) > 0) {
            held -= spare_bytes(stage);
            stage_forget_system(stage);
        }
    return held;
}

void task_forget_systems(task_t *task) {
    for (int s = 0; s < MAX_STAGES; s++)
        stage_forget_system(&task->stages[s]);
}

static void clear_stage(stage_t *stage) {
    system_destroy(stage->system);
    space_release(stage->space);
    *stage = (stage_t){0};
}

void task_forget_stages(task_t *task, int first) {
    for (int s = first; s < MAX_STAGES; s++)
        clear_stage(&task->stages[s]);
}

/* A bound from below, known before anything large is allocated. An entry stands in the blocks, in the reduced
 * matrix, and with MUMPS in its copy and in the factors. */
static rm_status_t check_matrix_fits(const task_t *task, run_t *run, const stage_t *stage, const plan_t *plan) {
    plan_size_t size;
    TRY(plan_size(task->model, plan, (index_range_t){0, plan->patch_count}, &size));
    const double bytes = size.entries * (task->host.solver ? 27 : 36);
    /* A new mesh takes some of that room before anything counts it. */
    return stage->space ? budget_check_total(&run->budget, bytes, "the matrix")
                        : budget_require(&run->budget, bytes, "the matrix");
}

rm_status_t task_mesh(task_t *task, const plan_t *plan, stage_t *stage, run_t *run) {
    if (stage->space && !plans_equal(&stage->space->plan, plan))
        clear_stage(stage);
    TRY(budget_require(&run->budget, 0, "the mesh"));
    if (stage->system && stage != task->last_stage)
        stage->system->linear.host_has_seen = false;
    task->last_stage = stage;
    if (!stage->system)
        TRY(check_matrix_fits(task, run, stage, plan));
    if (stage->space)
        return RM_OK;
    TRY(run_begin(run, RM_PHASE_MESH));
    TRY(space_create(run, task->model, plan, &stage->space));
    return run_end(run);
}
