#include "analysis/case.h"

#include "constraint/couplings.h"
#include "constraint/springs.h"

rm_status_t case_constrain(pool_t *pool, run_t *run, const task_t *task, const walls_t *walls, case_t *c) {
    TRY(constraints_create(pool, run, walls->space, &c->constraints));
    TRY(add_edge_supports(&c->constraints, &task->supports));
    TRY(add_point_supports(&c->constraints, &task->supports));
    TRY(add_edge_springs(&c->constraints, &task->supports));
    for (int k = 0; k < task->model->patch_count; k++)
        TRY(restrain_by_foundation(&c->constraints, k, walls->of[k].foundation));
    TRY(add_couplings(&c->constraints, walls_section, walls));
    return frames_create(pool, &c->constraints, &c->frames);
}

rm_status_t unbalanced_forces(pool_t *pool, const system_t *system, const case_t *c, fields_view_t x,
                              double (**forces)[NODE_FIELDS]) {
    const int nodes = system->pinned_rows.nodes;
    NEW(pool, *forces, nodes);
    for (int node = 0; node < nodes; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            (*forces)[node][f] = -c->loads.nodal[node][f];
    blocks_multiply(&system->pinned_rows, NODE_FIELDS, x[0], (*forces)[0]);
    return RM_OK;
}

const row_t *multiplier_row(const system_t *system, const case_t *c, int m) {
    return &c->constraints.rows.rows.items[system->multipliers.row.items[m]];
}

rm_status_t case_expand(const system_t *system, const case_t *c, const double *unknowns, bool lifted,
                        state_t *state) {
    const space_t *space = state->space;
    if (lifted)
        COPY(&state->pool, state->fields, c->frames.lift, space->node_count);
    else
        NEW(&state->pool, state->fields, space->node_count);
    for (int node = 0; node < space->node_count; node++)
        frame_add_expanded(&c->frames.of[node], unknowns + c->frames.of[node].first, state->fields[node]);
    state->unknowns = system->linear.matrix.size;
    state->multipliers = system->multipliers.row.count;
    for (int node = space->shell_nodes; node < space->node_count; node++)
        state->multipliers += space->nodes[node].layer < space->force_layer;
    state->entries = system->linear.matrix.entries;
    state->flops = linear_flops(&system->linear);
    return RM_OK;
}

static rm_status_t add_reaction(const demand_t *demand, double force, tally_t *tally, state_t *state) {
    tally->work += force * demand->value;
    if (demand->tag != 0)
        *(demand->tag == RM_POINT_SUPPORTS ? &tally->points : &tally->edges) +=
            fabs(force) / (demand->part == ROTATION ? state->space->model->size : 1);
    return state_add_reaction(state, demand->tag, force, demand->action);
}

static rm_status_t add_foundation_batch(void *context, const batch_t *batch) {
    state_t *state = context;
    for (int i = 0; i < batch->count; i++) {
        const spot_t *spot = &batch->spots[i];
        double u[3], action[WRENCH];
        batch_displacement(state, batch, i, u);
        foundation_force(&state->walls.of[batch->patch], spot->normal, u, action);
        cross(spot->x, action, action + 3);
        TRY(state_add_reaction(state, RM_FOUNDATIONS, batch->samples[i].weight, action));
    }
    return RM_OK;
}

static rm_status_t add_spring_reactions(const case_t *c, tally_t *tally, state_t *state) {
    const rows_t *springs = &c->constraints.springs;
    for (const row_t *row = springs->rows.items; row < springs->rows.items + springs->rows.count; row++)
        TRY(add_reaction(&row->demand,
                         -row_apply(springs, row, (fields_view_t)state->fields) / row->demand.compliance, tally,
                         state));
    for (int k = 0; k < state->space->model->patch_count; k++)
        if (wall_is_bedded(&state->walls.of[k]))
            TRY(sweep_in_run(c->constraints.run, state->space, k, add_foundation_batch, state));
    return RM_OK;
}

rm_status_t case_reactions(const system_t *system, const case_t *c, const double *unknowns, tally_t *tally,
                           state_t *state) {
    const double *lambda = unknowns + c->frames.unknowns;
    SCRATCH(scratch);
    double(*forces)[NODE_FIELDS];
    TRY(unbalanced_forces(&scratch, system, c, (fields_view_t)state->fields, &forces));
    for (int m = 0; m < system->multipliers.row.count; m++) {
        const row_t *row = multiplier_row(system, c, m);
        for (int e = row->first; e < row->end; e++) {
            const entry_t *entry = &c->constraints.rows.entries.items[e];
            for (int f = 0; f < NODE_FIELDS; f++)
                forces[entry->node][f] += lambda[m] * entry->factor[f];
        }
        TRY(add_reaction(&row->demand, -lambda[m], tally, state));
    }
    for (const pin_t *pin = c->constraints.pins.items; pin < c->constraints.pins.items + c->constraints.pins.count;
         pin++)
        TRY(add_reaction(&pin->demand, pin_share(&c->frames, pin, forces[pin->node]), tally, state));
    return add_spring_reactions(c, tally, state);
}
