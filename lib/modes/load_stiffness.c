/* Samples the follower pressures, sums the spins, and gives each form of shell/load_forms what it needs. */
#include "modes/load_stiffness.h"

#include "analysis/connector_forces.h"
#include "analysis/point_results.h"
#include "analysis/statics.h"

static rm_status_t take_load(pool_t *pool, run_t *run, const load_t *load, int patch, load_stiffness_t *stiffness) {
    const space_t *space = stiffness->solution->space;
    if (load->kind == RM_LOAD_FOLLOWER_PRESSURE)
        return quadrature_data_add(pool, run, space, patch, &load->source, load_name(load->kind),
                                   &stiffness->pressure);
    if (load->kind != RM_LOAD_SPIN)
        return RM_OK;
    if (!stiffness->spins)
        NEW(pool, stiffness->spins, space->model->patch_count);
    spin_add(load->source.value, &stiffness->spins[patch]);
    return RM_OK;
}

static rm_status_t take_point_terms(pool_t *pool, load_stiffness_t *stiffness) {
    const solution_t *solution = stiffness->solution;
    for (int c = 0; c < solution->connectors.count; c++)
        PUSH(pool, stiffness->points, arm_softening_term(solution->space, &solution->connectors.items[c]));
    if (!stiffness->spins)
        return RM_OK;
    for (int m = 0; m < solution->masses.count; m++) {
        const point_mass_t *mass = &solution->masses.items[m];
        const spin_t *spin = &stiffness->spins[mass->at.on_patch.patch];
        PUSH(pool, stiffness->points, point_mass_softening_term(mass, spin));
        PUSH(pool, stiffness->coriolis, point_mass_coriolis_term(mass, spin));
    }
    return RM_OK;
}

rm_status_t load_stiffness_create(pool_t *pool, const problem_t *problem, discretisation_t *discretisation,
                                  run_t *run, solution_t *solution, load_stiffness_t *stiffness) {
    *stiffness = (load_stiffness_t){
        .solution = solution, .method = discretisation->space->tangency.method, .factor = 1, .pressure.width = 1};
    TRY(solve_equilibrium(pool, problem, discretisation, run, &stiffness->load_case, solution));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    for (int l = 0; l < problem->loads.spread.count; l++) {
        const load_t *load = &problem->loads.spread.items[l];
        if (is_edge_load(load->kind))
            continue;
        const index_range_t patches = load_patches(load, problem->model);
        for (int k = patches.first; k < patches.end; k++)
            TRY(take_load(pool, run, load, k, stiffness));
    }
    return take_point_terms(pool, stiffness);
}

static void prestress_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const load_stiffness_t *stiffness = term->context;
    point_results_t results = {.mesh_point = *mesh_point};
    solution_complete_results(stiffness->solution, index, true, &results);
    for (int m = 0; m < STRAINS; m++)
        results.strain[m] *= stiffness->factor;
    const tensor2_t membrane = section_prestress(&results.section, results.strain);
    form_prestress(stiffness->method, &mesh_point->point, results.section.offset.distance, &membrane, integrand);
}

double follower_pressure_at(const load_stiffness_t *stiffness, const mesh_point_t *mesh_point, long index) {
    return quadrature_data_at(stiffness->solution->space, &stiffness->pressure, mesh_point, index).d[JET_VALUE][0];
}

static void pressure_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const load_stiffness_t *stiffness = term->context;
    form_follower_pressure(stiffness->method, &mesh_point->point,
                           stiffness->solution->sections.of[mesh_point->patch].offset,
                           stiffness->factor * follower_pressure_at(stiffness, mesh_point, index), integrand);
}

static void softening_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const load_stiffness_t *stiffness = term->context;
    const section_t section = sections_at(&stiffness->solution->sections, mesh_point, index, NULL);
    form_spin_softening(stiffness->method, &mesh_point->point, &section, &stiffness->spins[mesh_point->patch],
                        stiffness->factor, integrand);
}

static void add_term(form_fn form, const load_stiffness_t *stiffness, term_sum_t *sum) {
    sum->items[sum->count] = (term_t){SHELL_BLOCK, SHELL_BLOCK, form, stiffness, NULL};
    sum->count++;
}

term_sum_t load_stiffness_terms(const load_stiffness_t *stiffness) {
    term_sum_t sum = {.points = stiffness->points, .point_factor = stiffness->factor};
    add_term(prestress_term, stiffness, &sum);
    if (stiffness->pressure.values)
        add_term(pressure_term, stiffness, &sum);
    if (stiffness->spins)
        add_term(softening_term, stiffness, &sum);
    return sum;
}

/* ---- The skew terms */

static void skew_pressure_term(const term_t *term, const mesh_point_t *mesh_point, long index,
                               integrand_t *integrand) {
    form_skew_pressure(&mesh_point->point, follower_pressure_at(term->context, mesh_point, index), integrand);
}

term_sum_t skew_pressure_terms(const load_stiffness_t *stiffness) {
    term_sum_t sum = {0};
    if (stiffness->pressure.values)
        add_term(skew_pressure_term, stiffness, &sum);
    return sum;
}

static void coriolis_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const load_stiffness_t *stiffness = term->context;
    const section_t section = sections_at(&stiffness->solution->sections, mesh_point, index, NULL);
    form_coriolis(stiffness->method, &mesh_point->point, &section, &stiffness->spins[mesh_point->patch], integrand);
}

term_sum_t coriolis_terms(const load_stiffness_t *stiffness) {
    term_sum_t sum = {.points = stiffness->coriolis, .point_factor = 1};
    if (stiffness->spins)
        add_term(coriolis_term, stiffness, &sum);
    return sum;
}
