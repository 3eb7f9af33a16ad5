#include "analysis/statics.h"

#include "analysis/balance.h"
#include "analysis/diagnosis.h"
#include "analysis/thermal.h"
#include "constraint/rigid.h"

static rm_status_t prepare_loads(pool_t *pool, run_t *run, const task_t *task, const walls_t *walls, case_t *c,
                                 thermal_load_t *thermal) {
    TRY(load_vector_create(pool, run, walls->space, &task->loads, walls_section, walls, &c->loads));
    TRY(thermal_load_create(pool, run, walls, thermal));
    for (int node = 0; node < walls->space->node_count && thermal->nodal; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            c->loads.nodal[node][f] += thermal->nodal[node][f];
    return RM_OK;
}

static rm_status_t right_hand_side(const system_t *system, const case_t *c, double *vector) {
    SCRATCH(scratch);
    double(*forces)[NODE_FIELDS];
    const fields_view_t lift = (fields_view_t)c->frames.lift;
    TRY(unbalanced_forces(&scratch, system, c, lift, &forces));
    for (int node = 0; node < system->pinned_rows.nodes; node++)
        frame_reduce(&c->frames.of[node], forces[node], vector + c->frames.of[node].first);
    for (int i = 0; i < c->frames.unknowns; i++)
        vector[i] = -vector[i];
    for (int m = 0; m < system->multipliers.row.count; m++) {
        const row_t *row = multiplier_row(system, c, m);
        vector[c->frames.unknowns + m] = row->demand.value - row_apply(&c->constraints.rows, row, lift);
    }
    return RM_OK;
}

/* A row that repeats others has no multiplier, and must hold all the same. */
static rm_status_t check_rows(const case_t *c, const state_t *state) {
    const rows_t *rows = &c->constraints.rows;
    if (c->constraints.largest[TRANSLATION] == 0 && c->constraints.largest[ROTATION] == 0)
        return RM_OK;
    double moved = 0;
    for (int node = 0; node < state->space->shell_nodes; node++)
        moved = greater(moved, norm(state->fields[node]));
    for (int r = 0; r < rows->rows.count; r++) {
        const row_t *row = &rows->rows.items[r];
        if (row->demand.compliance > 0)
            continue;
        const double miss = fabs(row_apply(rows, row, (fields_view_t)state->fields) - row->demand.value);
        const double noise = 1e-6 * moved / (row->demand.part == ROTATION ? state->space->model->size : 1);
        TRY(constraints_check(&c->constraints, &row->demand, miss > noise ? miss : 0, 0));
    }
    return RM_OK;
}

/* Half the work of the loads and the reactions, and what the free strain changes of that. */
static rm_status_t find_energy(const case_t *c, const thermal_load_t *thermal, double work, state_t *state) {
    for (int node = 0; node < state->space->node_count; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            work += (c->loads.nodal[node][f] - (thermal->nodal ? 2 * thermal->nodal[node][f] : 0)) *
                    state->fields[node][f];
    CHECK(isfinite(work), RM_ERROR_SOLVER, "the energy overflows: the loads are too large for the stiffness");
    state->energy = greater(work / 2 + thermal->energy, 0);
    return RM_OK;
}

/* A point that carries a force has unbounded energy; a support that only stops a rigid motion carries none. */
static bool has_point_forces(const task_t *task, const case_t *c, const thermal_load_t *thermal,
                             const tally_t *tally) {
    double total = tally->edges + tally->points;
    for (int body = 0; body < task->model->body_count; body++)
        total += c->loads.sums[body].magnitude;
    for (int node = 0; node < c->constraints.space->shell_nodes && thermal->nodal; node++)
        total += 1e-2 * (norm(thermal->nodal[node]) + norm(thermal->nodal[node] + U_FIELDS) / task->model->size);
    for (int p = 0; p < task->loads.points.count; p++)
        if (norm(task->loads.points.items[p].wrench) + norm(task->loads.points.items[p].wrench + 3) > 0)
            return true;
    return tally->points > 1e-3 * total;
}

/* A millionth of the energy that it takes to bend the weakest patch as far as the supports move. And a
 * thousandth of what it takes to undo the thermal strain, as the energy is found as the difference from that. */
static double energy_noise(const case_t *c, const thermal_load_t *thermal, const walls_t *walls) {
    const model_t *model = walls->space->model;
    const double angle = c->constraints.largest[ROTATION] + c->constraints.largest[TRANSLATION] / model->size;
    double least = HUGE_VAL;
    for (int k = 0; k < model->patch_count; k++)
        if (patch_pieces(&model->patches[k]) > 0) {
            const section_t section = walls_anywhere(walls, k);
            least = lesser(least, section_shear_scale(&section) * section.thickness * section.thickness / 4);
        }
    return 1e-6 * least * angle * angle + 1e-3 * thermal->energy;
}

static rm_status_t solve_case(const task_t *task, system_t *system, const case_t *c, const thermal_load_t *thermal,
                              state_t *state) {
    SCRATCH(scratch);
    double *vector;
    tally_t tally = {0};
    NEW(&scratch, vector, system->linear.matrix.size);
    TRY(right_hand_side(system, c, vector));
    const rm_status_t status = linear_solve(c->constraints.run, &system->linear, vector);
    TRY(diagnose_rounding(system, &state->walls, &c->frames, status));
    TRY(case_expand(system, c, vector, true, state));
    TRY(check_rows(c, state));
    TRY(case_reactions(system, c, vector, &tally, state));
    TRY(find_energy(c, thermal, tally.work, state));
    state->measure = state->energy;
    state->noise = energy_noise(c, thermal, &state->walls);
    state->unbounded = state->energy > state->noise && has_point_forces(task, c, thermal, &tally);
    return RM_OK;
}

rm_status_t solve_equilibrium(pool_t *pool, const task_t *task, stage_t *stage, run_t *run, case_t *c,
                              state_t *state) {
    thermal_load_t thermal;
    run_prepare(run, stage->system ? RM_PHASE_SOLVE : RM_PHASE_ASSEMBLY);
    space_retain(stage->space);
    state->space = stage->space;
    TRY(walls_create(&state->pool, run, stage->space, task->walls, task->shear_factor, &state->walls));
    TRY(walls_take_loads(&state->pool, run, &task->loads, &state->walls));
    COPY(&state->pool, state->loads.spread.items, task->loads.spread.items, task->loads.spread.count);
    state->loads.spread.count = task->loads.spread.count;
    TRY(prepare_loads(pool, run, task, &state->walls, c, &thermal));
    TRY(case_constrain(pool, run, task, &state->walls, c));
    TRY(hold_rigid_motions(&c->constraints, task->supports.rigid_motion_allowed));
    if (task->supports.rigid_motion_allowed)
        TRY(check_loads_balance(task, run, c));
    TRY(stage_provide_system(stage, run, &state->walls, &c->constraints, &c->frames));
    TRY(run_begin(run, RM_PHASE_SOLVE));
    stage->in_use = true;
    const rm_status_t status = solve_case(task, stage->system, c, &thermal, state);
    stage->in_use = false;
    if (status == RM_ERROR_MEMORY) /* it may have struck in a second factorisation */
        stage_forget_system(stage);
    TRY(status);
    return run_end(run);
}

rm_status_t solve_static(const task_t *task, stage_t *stage, run_t *run, int count, state_t *state) {
    (void)count;
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    case_t c;
    return solve_equilibrium(&scratch, task, stage, run, &c, state);
}
