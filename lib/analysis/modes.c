#include "analysis/modes.h"

#include "analysis/fields.h"
#include "analysis/rounding_failure.h"
#include "analysis/statics.h"
#include "constraint/rigid_motion.h"
#include "shell/thermal_strain.h"
#include "solver/spectrum.h"

/* K x = lambda G x, with G the mass, or what the prestress takes from the stiffness. */
typedef struct {
    solution_kind_t kind;
    space_t *space;
    const sections_t *sections;
    load_case_t *c;
    mass_or_prestress_t second;
    spectrum_request_t request;
    system_t *system;
    spectrum_t spectrum;
} eigenproblem_t;

typedef struct {
    const solution_t *mode;
    double peak; /* the largest displacement, with the sign of its largest component */
} peak_search_t;

static rm_status_t find_peak(void *context, const batch_t *batch) {
    peak_search_t *search = context;
    for (int i = 0; i < batch->count; i++) {
        double u[3];
        batch_displacement(search->mode, batch, i, u);
        if (norm(u) > fabs(search->peak))
            search->peak = copysign(norm(u), greater(u[0], greater(u[1], u[2])) + lesser(u[0], lesser(u[1], u[2])));
    }
    return RM_OK;
}

static rm_status_t scale_to_unit_peak(run_t *run, double *unknowns, solution_t *mode) {
    peak_search_t search = {mode, 0};
    for (int k = 0; k < mode->space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, mode->space, k, find_peak, &search));
    for (int i = 0; i < mode->space->node_count * NODE_FIELDS; i++)
        mode->fields[i / NODE_FIELDS][i % NODE_FIELDS] /= search.peak;
    for (int i = 0; i < mode->unknowns; i++)
        unknowns[i] /= search.peak;
    mode->energy /= search.peak * search.peak;
    return RM_OK;
}

/* The supports carry lambda G x as they would a load. */
static rm_status_t make_mode(run_t *run, const eigenproblem_t *eigenproblem, int k, solution_t *mode) {
    const linear_t *linear = &eigenproblem->system->linear;
    const double value = eigenproblem->spectrum.values[k];
    double *unknowns = eigenproblem->spectrum.vectors + (long)k * linear->matrix.size;
    for (int i = 0; i < linear->matrix.size; i++)
        unknowns[i] *= linear->scale[i];
    space_retain(eigenproblem->space);
    *mode = (solution_t){
        .kind = eigenproblem->kind, .space = eigenproblem->space, .measure = value, .energy = value / 2};
    TRY(sections_copy(&mode->pool, eigenproblem->sections, &mode->sections));
    TRY(load_case_expand(eigenproblem->system, eigenproblem->c, unknowns, false, mode));
    if (eigenproblem->kind == BUCKLING_MODE)
        TRY(scale_to_unit_peak(run, unknowns, mode));
    SCRATCH(scratch);
    load_case_t c = *eigenproblem->c;
    NEW(&scratch, c.loads.nodal, mode->space->node_count);
    blocks_multiply(&eigenproblem->second.pinned_rows, NODE_FIELDS, mode->fields[0], c.loads.nodal[0]);
    for (int i = 0; i < mode->space->node_count * NODE_FIELDS; i++)
        c.loads.nodal[i / NODE_FIELDS][i % NODE_FIELDS] *= value;
    return load_case_reactions(eigenproblem->system, &c, unknowns, &(reaction_sums_t){0}, mode);
}

/* The pencil and the Lanczos vectors are gone before the modes take their memory. */
static rm_status_t search_pencil(pool_t *pool, run_t *run, eigenproblem_t *eigenproblem) {
    const space_t *space = eigenproblem->space;
    const nodal_frames_t *frames = &eigenproblem->c->frames;
    const int shell_unknowns =
        space->shell_nodes < space->node_count ? frames->of[space->shell_nodes].first : frames->unknowns;
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    pencil_t pencil;
    TRY(pencil_create(&scratch, run, &eigenproblem->system->linear, &eigenproblem->second.matrix,
                      eigenproblem->system->linear.matrix.size - shell_unknowns, &pencil));
    return find_spectrum(pool, run, &pencil, &eigenproblem->request, &eigenproblem->spectrum);
}

static rm_status_t make_modes(run_t *run, const eigenproblem_t *eigenproblem, solution_t *modes) {
    const int count = eigenproblem->request.count;
    TRY(make_mode(run, eigenproblem, 0, &modes[0]));
    TRY(budget_require(&run->budget, (count - 1) * modes[0].pool.bytes, "storing the modes"));
    for (int k = 1; k < count; k++) {
        TRY(run_poll(run));
        TRY(make_mode(run, eigenproblem, k, &modes[k]));
    }
    return RM_OK;
}

static rm_status_t search_system(pool_t *pool, run_t *run, eigenproblem_t *eigenproblem, solution_t *modes) {
    COUNT_POOL(&run->budget, &eigenproblem->system->pool);
    TRY(run_begin(run, RM_PHASE_SOLVE));
    TRY(diagnose_rounding(eigenproblem->system, eigenproblem->sections, &eigenproblem->c->frames,
                          search_pencil(pool, run, eigenproblem)));
    if (eigenproblem->spectrum.found == eigenproblem->request.count)
        TRY(make_modes(run, eigenproblem, modes));
    return run_end(run);
}

/* Only MUMPS can count the eigenvalues, so the host's solver has no part in this. */
static rm_status_t find_modes(run_t *run, eigenproblem_t *eigenproblem, solution_t *modes) {
    const host_t *given = run->host;
    host_t host = *given;
    run->too_coarse = eigenproblem->c->frames.unknowns < eigenproblem->request.count;
    CHECK(!run->too_coarse, RM_ERROR_ARGUMENT, "%d modes are more than the mesh's %d unknowns",
          eigenproblem->request.count, eigenproblem->c->frames.unknowns);
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    host.solver = NULL;
    run->host = &host;
    eigenproblem->second.pool = &scratch;
    rm_status_t status = system_create(run, eigenproblem->sections, &eigenproblem->c->constraints,
                                       &eigenproblem->c->frames, &eigenproblem->second, &eigenproblem->system);
    if (status == RM_OK)
        status = search_system(&scratch, run, eigenproblem, modes);
    system_destroy(eigenproblem->system);
    run->host = given;
    return status;
}

/* ---- Vibration */

static void mass(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const section_t section = sections_at(sections, sample, index, NULL);
    form_mass(sections->space->tangency.method, &section, &sample->point, integrand);
}

/* About the square of a free plate's lowest circular frequency. */
static double typical_eigenvalue(const sections_t *sections) {
    const model_t *model = sections->space->model;
    double least = HUGE_VAL, inertia[3];
    for (int k = 0; k < model->patch_count; k++)
        if (patch_component_count(&model->patches[k]) > 0) {
            const section_t section = sections_anywhere(sections, k);
            section_inertia(&section, inertia);
            least =
                lesser(least, section_shear_scale(&section) * pow(section.thickness / model->size, 2) / inertia[0]);
        }
    return 300 * least / (model->size * model->size);
}

/* A rigid rotation is not exactly in the space, so its eigenvalue is 0 only to the error of the mesh. */
rm_status_t solve_vibration(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                            solution_t *modes) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    sections_t sections;
    load_case_t c = {0};
    int rigid;
    TRY(sections_check_mass(problem->sections, problem->model->patch_count));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    TRY(sections_create(&scratch, run, discretisation->space, problem->sections, problem->shear_factor, &sections));
    TRY(load_case_constrain(&scratch, run, problem, &sections, &c));
    TRY(count_rigid_motions(&c.constraints, &rigid));
    eigenproblem_t eigenproblem = {
        .kind = VIBRATION_MODE, .space = discretisation->space, .sections = &sections, .c = &c};
    eigenproblem.second.term = (term_t){SHELL_BLOCK, SHELL_BLOCK, mass, &sections, NULL};
    eigenproblem.request = (spectrum_request_t){count, rigid > 0 ? -typical_eigenvalue(&sections) : 0, HUGE_VAL};
    TRY(find_modes(run, &eigenproblem, modes));
    run->too_coarse = eigenproblem.spectrum.found < count;
    CHECK(!run->too_coarse, RM_ERROR_ARGUMENT,
          "%d modes are more than the %d unknowns that the supports leave free to move on this mesh", count,
          eigenproblem.spectrum.found);
    for (int k = 0; k < min_int(rigid, count); k++)
        modes[k].measure = modes[k].energy = 0;
    return RM_OK;
}

/* ---- Buckling */

static void prestress(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    point_results_t reading = {.sample = *sample};
    double forces[STRAINS];
    solution_read_point(term->context, index, true, &reading);
    section_forces(&reading.section, reading.strain, forces);
    const tensor2_t membrane = symmetric_tensor(forces + MEMBRANE);
    form_prestress(&membrane, integrand);
}

typedef struct {
    const solution_t *solution;
    double squares, area;
} strain_sum_t;

/* With what heat would cause, as an unhindered expansion leaves only rounding noise. */
static rm_status_t add_strains(void *context, const batch_t *batch) {
    strain_sum_t *sum = context;
    for (int i = 0; i < batch->count; i++) {
        point_results_t reading = {.sample = batch->samples[i]};
        double thermal[STRAINS];
        solution_read_point(sum->solution, batch_index(batch, i), true, &reading);
        flat_free_strain(&reading.section, reading.section.temperature, thermal);
        const double strain =
            norm(reading.strain) + norm(thermal) +
            (norm(reading.strain + BENDING) + norm(thermal + BENDING)) * reading.section.thickness / 2;
        sum->squares += fabs(reading.sample.weight) * strain * strain;
        sum->area += fabs(reading.sample.weight);
    }
    return RM_OK;
}

static rm_status_t buckle(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                          solution_t *loaded, solution_t *modes) {
    enum { COARSE = 3000 }; /* unknowns, with which short buckles may not fit */
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    load_case_t c;
    strain_sum_t sum = {loaded, 0, 0};
    TRY(solve_equilibrium(&scratch, problem, discretisation, run, &c, loaded));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    for (int k = 0; k < problem->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, discretisation->space, k, add_strains, &sum));
    CHECK(sum.squares > 0, RM_ERROR_ARGUMENT, "the loads cannot buckle the shell: there are none that strain it");
    eigenproblem_t eigenproblem = {
        .kind = BUCKLING_MODE, .space = discretisation->space, .sections = &loaded->sections, .c = &c};
    eigenproblem.second.term = (term_t){SHELL_BLOCK, SHELL_BLOCK, prestress, loaded, NULL};
    /* A little past this strain, any wall in compression crimps in shear at every wavelength. */
    eigenproblem.request = (spectrum_request_t){count, 0, 0.3 * sqrt(sum.area / sum.squares)};
    TRY(find_modes(run, &eigenproblem, modes));
    const int found = eigenproblem.spectrum.found;
    run->too_coarse = found < count && loaded->unknowns < COARSE + (found > 0 ? 50 * count : 0);
    CHECK(found > 0, RM_ERROR_ARGUMENT,
          "the loads cannot buckle the shell: they compress it too little, up to the factor %.3g that strains the "
          "wall by 30%%",
          eigenproblem.request.limit);
    CHECK(found == count, RM_ERROR_ARGUMENT,
          "on this mesh the loads buckle the shell in only %d modes, not %d, up to the factor %.3g that strains "
          "the wall by 30%%",
          found, count, eigenproblem.request.limit);
    return RM_OK;
}

rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                           solution_t *modes) {
    solution_t loaded = {0};
    COUNT_POOL(&run->budget, &loaded.pool);
    const rm_status_t status = buckle(problem, discretisation, run, count, &loaded, modes);
    solution_destroy(&loaded);
    return status;
}
