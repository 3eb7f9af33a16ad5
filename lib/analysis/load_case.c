#include "analysis/load_case.h"

#include "constraint/mortar_coupling.h"
#include "constraint/springs.h"

rm_status_t load_case_constrain(pool_t *pool, run_t *run, const problem_t *problem, const sections_t *sections,
                                load_case_t *c) {
    TRY(constraints_create(pool, run, sections->space, &c->constraints));
    TRY(add_edge_supports(&c->constraints, &problem->supports));
    TRY(add_point_supports(&c->constraints, &problem->supports));
    TRY(add_edge_springs(&c->constraints, &problem->supports));
    for (int k = 0; k < problem->model->patch_count; k++)
        TRY(restrain_by_foundation(&c->constraints, k, sections->of[k].foundation));
    TRY(add_mortar_couplings(&c->constraints, sections_section, sections));
    return frames_create(pool, &c->constraints, &c->frames);
}

rm_status_t unbalanced_forces(pool_t *pool, const system_t *system, const load_case_t *c, fields_view_t x,
                              double (**forces)[NODE_FIELDS]) {
    const int nodes = system->pinned_rows.nodes;
    NEW(pool, *forces, nodes);
    for (int node = 0; node < nodes; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            (*forces)[node][f] = -c->loads.nodal[node][f];
    blocks_multiply(&system->pinned_rows, NODE_FIELDS, x[0], (*forces)[0]);
    return RM_OK;
}

const row_t *multiplier_row(const system_t *system, const load_case_t *c, int m) {
    return &c->constraints.rows.rows.items[system->multipliers.row.items[m]];
}

rm_status_t load_case_expand(const system_t *system, const load_case_t *c, const double *unknowns, bool lifted,
                             solution_t *solution) {
    const space_t *space = solution->space;
    if (lifted)
        COPY(&solution->pool, solution->fields, c->frames.lift, space->node_count);
    else
        NEW(&solution->pool, solution->fields, space->node_count);
    for (int node = 0; node < space->node_count; node++)
        frame_add_expanded(&c->frames.of[node], unknowns + c->frames.of[node].first, solution->fields[node]);
    solution->unknowns = system->linear.matrix.size;
    solution->multipliers = system->multipliers.row.count;
    for (int node = space->shell_nodes; node < space->node_count; node++)
        solution->multipliers += space->nodes[node].layer < space->force_block;
    solution->entries = system->linear.matrix.entries;
    solution->flops = linear_flops(&system->linear);
    return RM_OK;
}

static rm_status_t add_reaction(const condition_t *condition, double force, reaction_sums_t *tally,
                                solution_t *solution) {
    tally->work += force * condition->value;
    if (condition->tag != 0)
        *(condition->tag == RM_POINT_SUPPORTS ? &tally->points : &tally->edges) +=
            fabs(force) / (condition->part == ROTATION ? solution->space->model->size : 1);
    return solution_add_reaction(solution, condition->tag, force, condition->action);
}

static rm_status_t add_foundation_batch(void *context, const batch_t *batch) {
    solution_t *solution = context;
    for (int i = 0; i < batch->count; i++) {
        const oriented_point_t *oriented_point = &batch->oriented_points[i];
        double u[3], action[WRENCH];
        batch_displacement(solution, batch, i, u);
        foundation_force(&solution->sections.of[batch->patch], oriented_point->normal, u, action);
        cross(oriented_point->x, action, action + 3);
        TRY(solution_add_reaction(solution, RM_FOUNDATIONS, batch->samples[i].weight, action));
    }
    return RM_OK;
}

static rm_status_t add_spring_reactions(const load_case_t *c, reaction_sums_t *tally, solution_t *solution) {
    const rows_t *springs = &c->constraints.springs;
    for (const row_t *row = springs->rows.items; row < springs->rows.items + springs->rows.count; row++)
        TRY(add_reaction(&row->condition,
                         -row_apply(springs, row, (fields_view_t)solution->fields) / row->condition.compliance,
                         tally, solution));
    for (int k = 0; k < solution->space->model->patch_count; k++)
        if (has_foundation(&solution->sections.of[k]))
            TRY(for_quadrature_points_in_run(c->constraints.run, solution->space, k, add_foundation_batch,
                                             solution));
    return RM_OK;
}

rm_status_t load_case_reactions(const system_t *system, const load_case_t *c, const double *unknowns,
                                reaction_sums_t *tally, solution_t *solution) {
    const double *lambda = unknowns + c->frames.unknowns;
    SCRATCH(scratch);
    double(*forces)[NODE_FIELDS];
    TRY(unbalanced_forces(&scratch, system, c, (fields_view_t)solution->fields, &forces));
    for (int m = 0; m < system->multipliers.row.count; m++) {
        const row_t *row = multiplier_row(system, c, m);
        for (int e = row->first; e < row->end; e++) {
            const entry_t *entry = &c->constraints.rows.entries.items[e];
            for (int f = 0; f < NODE_FIELDS; f++)
                forces[entry->node][f] += lambda[m] * entry->factor[f];
        }
        TRY(add_reaction(&row->condition, -lambda[m], tally, solution));
    }
    for (const nodal_constraint_t *pin = c->constraints.nodal_constraints.items;
         pin < c->constraints.nodal_constraints.items + c->constraints.nodal_constraints.count; pin++)
        TRY(add_reaction(&pin->condition, nodal_constraint_force(&c->frames, pin, forces[pin->node]), tally,
                         solution));
    return add_spring_reactions(c, tally, solution);
}
