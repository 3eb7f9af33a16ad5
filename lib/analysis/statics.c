#include "analysis/statics.h"

#include "analysis/balance.h"
#include "analysis/rounding_failure.h"
#include "analysis/thermal_load.h"
#include "constraint/rigid_motion.h"

static rm_status_t prepare_loads(pool_t *pool, run_t *run, const problem_t *problem, const sections_t *sections,
                                 load_case_t *c, thermal_load_t *thermal) {
    TRY(load_vector_create(pool, run, sections->space, &problem->loads, sections_section, sections, &c->loads));
    TRY(thermal_load_create(pool, run, sections, thermal));
    for (int node = 0; node < sections->space->node_count && thermal->nodal; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            c->loads.nodal[node][f] += thermal->nodal[node][f];
    return RM_OK;
}

static rm_status_t right_hand_side(const system_t *system, const load_case_t *c, double *vector) {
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
        vector[c->frames.unknowns + m] = row->condition.value - row_apply(&c->constraints.rows, row, lift);
    }
    return RM_OK;
}

/* A row that repeats others has no multiplier, and must hold all the same. */
static rm_status_t check_rows(const load_case_t *c, const solution_t *solution) {
    const rows_t *rows = &c->constraints.rows;
    if (c->constraints.largest[TRANSLATION] == 0 && c->constraints.largest[ROTATION] == 0)
        return RM_OK;
    double moved = 0;
    for (int node = 0; node < solution->space->shell_nodes; node++)
        moved = greater(moved, norm(solution->fields[node]));
    for (int r = 0; r < rows->rows.count; r++) {
        const row_t *row = &rows->rows.items[r];
        if (row->condition.compliance > 0)
            continue;
        const double miss = fabs(row_apply(rows, row, (fields_view_t)solution->fields) - row->condition.value);
        const double noise = 1e-6 * moved / (row->condition.part == ROTATION ? solution->space->model->size : 1);
        TRY(constraints_check(&c->constraints, &row->condition, miss > noise ? miss : 0, 0));
    }
    return RM_OK;
}

/* Half the work of the loads and the reactions, and what the free strain changes of that. */
static rm_status_t find_energy(const load_case_t *c, const thermal_load_t *thermal, double work,
                               solution_t *solution) {
    for (int node = 0; node < solution->space->node_count; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            work += (c->loads.nodal[node][f] - (thermal->nodal ? 2 * thermal->nodal[node][f] : 0)) *
                    solution->fields[node][f];
    CHECK(isfinite(work), RM_ERROR_SOLVER, "the energy overflows: the loads are too large for the stiffness");
    solution->energy = greater(work / 2 + thermal->energy, 0);
    return RM_OK;
}

/* A point that carries a force has unbounded energy; a support that only stops a rigid motion carries none. */
static bool has_point_forces(const problem_t *problem, const load_case_t *c, const thermal_load_t *thermal,
                             const reaction_sums_t *tally) {
    double total = tally->edges + tally->points;
    for (int body = 0; body < problem->model->body_count; body++)
        total += c->loads.sums[body].magnitude;
    for (int node = 0; node < c->constraints.space->shell_nodes && thermal->nodal; node++)
        total += 1e-2 * (norm(thermal->nodal[node]) + norm(thermal->nodal[node] + U_FIELDS) / problem->model->size);
    for (int p = 0; p < problem->loads.points.count; p++)
        if (norm(problem->loads.points.items[p].wrench) + norm(problem->loads.points.items[p].wrench + 3) > 0)
            return true;
    return tally->points > 1e-3 * total;
}

/* A millionth of the energy that it takes to bend the weakest patch as far as the supports move. And a
 * thousandth of what it takes to undo the thermal strain, as the energy is found as the difference from that. */
static double energy_noise(const load_case_t *c, const thermal_load_t *thermal, const sections_t *sections) {
    const model_t *model = sections->space->model;
    const double angle = c->constraints.largest[ROTATION] + c->constraints.largest[TRANSLATION] / model->size;
    double least = HUGE_VAL;
    for (int k = 0; k < model->patch_count; k++)
        if (patch_component_count(&model->patches[k]) > 0) {
            const section_t section = sections_anywhere(sections, k);
            least = lesser(least, section_shear_scale(&section) * section.thickness * section.thickness / 4);
        }
    return 1e-6 * least * angle * angle + 1e-3 * thermal->energy;
}

static rm_status_t solve_case(const problem_t *problem, system_t *system, const load_case_t *c,
                              const thermal_load_t *thermal, solution_t *solution) {
    SCRATCH(scratch);
    double *vector;
    reaction_sums_t tally = {0};
    NEW(&scratch, vector, system->linear.matrix.size);
    TRY(right_hand_side(system, c, vector));
    const rm_status_t status = linear_solve(c->constraints.run, &system->linear, vector);
    TRY(diagnose_rounding(system, &solution->sections, &c->frames, status));
    TRY(load_case_expand(system, c, vector, true, solution));
    TRY(check_rows(c, solution));
    TRY(load_case_reactions(system, c, vector, &tally, solution));
    TRY(find_energy(c, thermal, tally.work, solution));
    solution->measure = solution->energy;
    solution->noise = energy_noise(c, thermal, &solution->sections);
    solution->unbounded = solution->energy > solution->noise && has_point_forces(problem, c, thermal, &tally);
    return RM_OK;
}

rm_status_t solve_equilibrium(pool_t *pool, const problem_t *problem, discretisation_t *discretisation, run_t *run,
                              load_case_t *c, solution_t *solution) {
    thermal_load_t thermal;
    run_prepare(run, discretisation->system ? RM_PHASE_SOLVE : RM_PHASE_ASSEMBLY);
    space_retain(discretisation->space);
    solution->space = discretisation->space;
    TRY(sections_create(&solution->pool, run, discretisation->space, problem->sections, problem->shear_factor,
                        &solution->sections));
    TRY(sections_take_loads(&solution->pool, run, &problem->loads, &solution->sections));
    COPY(&solution->pool, solution->loads.spread.items, problem->loads.spread.items, problem->loads.spread.count);
    solution->loads.spread.count = problem->loads.spread.count;
    TRY(prepare_loads(pool, run, problem, &solution->sections, c, &thermal));
    TRY(load_case_constrain(pool, run, problem, &solution->sections, c));
    TRY(hold_rigid_motions(&c->constraints, problem->supports.rigid_motion_allowed));
    if (problem->supports.rigid_motion_allowed)
        TRY(check_loads_balance(problem, run, c));
    TRY(discretisation_provide_system(discretisation, run, &solution->sections, &c->constraints, &c->frames));
    TRY(run_begin(run, RM_PHASE_SOLVE));
    discretisation->in_use = true;
    const rm_status_t status = solve_case(problem, discretisation->system, c, &thermal, solution);
    discretisation->in_use = false;
    if (status == RM_ERROR_MEMORY) /* it may have struck in a second factorisation */
        discretisation_forget_system(discretisation);
    TRY(status);
    return run_end(run);
}

rm_status_t solve_static(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                         solution_t *solution) {
    (void)count;
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    load_case_t c;
    return solve_equilibrium(&scratch, problem, discretisation, run, &c, solution);
}
