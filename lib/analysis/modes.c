#include "analysis/modes.h"

#include "analysis/diagnosis.h"
#include "analysis/fields.h"
#include "analysis/statics.h"
#include "constraint/rigid.h"
#include "shell/heat.h"
#include "solver/spectrum.h"

/* K x = lambda G x, with G the mass, or what the prestress takes from the stiffness. */
typedef struct {
    state_kind_t kind;
    space_t *space;
    const walls_t *walls;
    case_t *c;
    second_matrix_t second;
    spectrum_request_t request;
    system_t *system;
    spectrum_t spectrum;
} eigenproblem_t;

typedef struct {
    const state_t *mode;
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

static rm_status_t scale_to_unit_peak(run_t *run, double *unknowns, state_t *mode) {
    peak_search_t search = {mode, 0};
    for (int k = 0; k < mode->space->model->patch_count; k++)
        TRY(sweep_in_run(run, mode->space, k, find_peak, &search));
    for (int i = 0; i < mode->space->node_count * NODE_FIELDS; i++)
        mode->fields[i / NODE_FIELDS][i % NODE_FIELDS] /= search.peak;
    for (int i = 0; i < mode->unknowns; i++)
        unknowns[i] /= search.peak;
    mode->energy /= search.peak * search.peak;
    return RM_OK;
}

/* The supports carry lambda G x as they would a load. */
static rm_status_t make_mode(run_t *run, const eigenproblem_t *problem, int k, state_t *mode) {
    const linear_t *linear = &problem->system->linear;
    const double value = problem->spectrum.values[k];
    double *unknowns = problem->spectrum.vectors + (long)k * linear->matrix.size;
    for (int i = 0; i < linear->matrix.size; i++)
        unknowns[i] *= linear->scale[i];
    space_retain(problem->space);
    *mode = (state_t){.kind = problem->kind, .space = problem->space, .measure = value, .energy = value / 2};
    TRY(walls_copy(&mode->pool, problem->walls, &mode->walls));
    TRY(case_expand(problem->system, problem->c, unknowns, false, mode));
    if (problem->kind == BUCKLING_MODE)
        TRY(scale_to_unit_peak(run, unknowns, mode));
    SCRATCH(scratch);
    case_t c = *problem->c;
    NEW(&scratch, c.loads.nodal, mode->space->node_count);
    blocks_multiply(&problem->second.pinned_rows, NODE_FIELDS, mode->fields[0], c.loads.nodal[0]);
    for (int i = 0; i < mode->space->node_count * NODE_FIELDS; i++)
        c.loads.nodal[i / NODE_FIELDS][i % NODE_FIELDS] *= value;
    return case_reactions(problem->system, &c, unknowns, &(tally_t){0}, mode);
}

/* The pencil and the Lanczos vectors are gone before the modes take their memory. */
static rm_status_t search_pencil(pool_t *pool, run_t *run, eigenproblem_t *problem) {
    const space_t *space = problem->space;
    const frames_t *frames = &problem->c->frames;
    const int shell_unknowns =
        space->shell_nodes < space->node_count ? frames->of[space->shell_nodes].first : frames->unknowns;
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    pencil_t pencil;
    TRY(pencil_create(&scratch, run, &problem->system->linear, &problem->second.matrix,
                      problem->system->linear.matrix.size - shell_unknowns, &pencil));
    return find_spectrum(pool, run, &pencil, &problem->request, &problem->spectrum);
}

static rm_status_t make_modes(run_t *run, const eigenproblem_t *problem, state_t *modes) {
    const int count = problem->request.count;
    TRY(make_mode(run, problem, 0, &modes[0]));
    TRY(budget_require(&run->budget, (count - 1) * modes[0].pool.bytes, "storing the modes"));
    for (int k = 1; k < count; k++) {
        TRY(run_poll(run));
        TRY(make_mode(run, problem, k, &modes[k]));
    }
    return RM_OK;
}

static rm_status_t search_system(pool_t *pool, run_t *run, eigenproblem_t *problem, state_t *modes) {
    COUNT_POOL(&run->budget, &problem->system->pool);
    TRY(run_begin(run, RM_PHASE_SOLVE));
    TRY(diagnose_rounding(problem->system, problem->walls, &problem->c->frames, search_pencil(pool, run, problem)));
    if (problem->spectrum.found == problem->request.count)
        TRY(make_modes(run, problem, modes));
    return run_end(run);
}

/* Only MUMPS can count the eigenvalues, so the host's solver has no part in this. */
static rm_status_t find_modes(run_t *run, eigenproblem_t *problem, state_t *modes) {
    const host_t *given = run->host;
    host_t host = *given;
    run->too_coarse = problem->c->frames.unknowns < problem->request.count;
    CHECK(!run->too_coarse, RM_ERROR_ARGUMENT, "%d modes are more than the mesh's %d unknowns",
          problem->request.count, problem->c->frames.unknowns);
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    host.solver = NULL;
    run->host = &host;
    problem->second.pool = &scratch;
    rm_status_t status = system_create(run, problem->walls, &problem->c->constraints, &problem->c->frames,
                                       &problem->second, &problem->system);
    if (status == RM_OK)
        status = search_system(&scratch, run, problem, modes);
    system_destroy(problem->system);
    run->host = given;
    return status;
}

/* ---- Vibration */

static void mass(const term_t *term, const sample_t *sample, long index, integrand_t *integrand) {
    const walls_t *walls = term->context;
    const section_t section = walls_at(walls, sample, index, NULL);
    form_mass(walls->space->tangency.method, &section, &sample->point, integrand);
}

/* About the square of a free plate's lowest circular frequency. */
static double typical_eigenvalue(const walls_t *walls) {
    const model_t *model = walls->space->model;
    double least = HUGE_VAL, inertia[3];
    for (int k = 0; k < model->patch_count; k++)
        if (patch_pieces(&model->patches[k]) > 0) {
            const section_t section = walls_anywhere(walls, k);
            section_inertia(&section, inertia);
            least =
                lesser(least, section_shear_scale(&section) * pow(section.thickness / model->size, 2) / inertia[0]);
        }
    return 300 * least / (model->size * model->size);
}

/* A rigid rotation is not exactly in the space, so its eigenvalue is 0 only to the error of the mesh. */
rm_status_t solve_vibration(const task_t *task, stage_t *stage, run_t *run, int count, state_t *modes) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    walls_t walls;
    case_t c = {0};
    int rigid;
    TRY(walls_check_mass(task->walls, task->model->patch_count));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    TRY(walls_create(&scratch, run, stage->space, task->walls, task->shear_factor, &walls));
    TRY(case_constrain(&scratch, run, task, &walls, &c));
    TRY(count_rigid_motions(&c.constraints, &rigid));
    eigenproblem_t problem = {.kind = VIBRATION_MODE, .space = stage->space, .walls = &walls, .c = &c};
    problem.second.term = (term_t){SHELL_LAYER, SHELL_LAYER, mass, &walls, NULL};
    problem.request = (spectrum_request_t){count, rigid > 0 ? -typical_eigenvalue(&walls) : 0, HUGE_VAL};
    TRY(find_modes(run, &problem, modes));
    run->too_coarse = problem.spectrum.found < count;
    CHECK(!run->too_coarse, RM_ERROR_ARGUMENT,
          "%d modes are more than the %d unknowns that the supports leave free to move on this mesh", count,
          problem.spectrum.found);
    for (int k = 0; k < min_int(rigid, count); k++)
        modes[k].measure = modes[k].energy = 0;
    return RM_OK;
}

/* ---- Buckling */

static void prestress(const term_t *term, const sample_t *sample, long index, integrand_t *integrand) {
    reading_t reading = {.sample = *sample};
    double forces[STRAINS];
    state_read_sample(term->context, index, true, &reading);
    section_forces(&reading.section, reading.strain, forces);
    const tensor2_t membrane = symmetric_tensor(forces + MEMBRANE);
    form_prestress(&membrane, integrand);
}

typedef struct {
    const state_t *state;
    double squares, area;
} strain_sum_t;

/* With what heat would cause, as an unhindered expansion leaves only rounding noise. */
static rm_status_t add_strains(void *context, const batch_t *batch) {
    strain_sum_t *sum = context;
    for (int i = 0; i < batch->count; i++) {
        reading_t reading = {.sample = batch->samples[i]};
        double thermal[STRAINS];
        state_read_sample(sum->state, batch_index(batch, i), true, &reading);
        flat_free_strain(&reading.section, reading.section.heat, thermal);
        const double strain =
            norm(reading.strain) + norm(thermal) +
            (norm(reading.strain + BENDING) + norm(thermal + BENDING)) * reading.section.thickness / 2;
        sum->squares += fabs(reading.sample.weight) * strain * strain;
        sum->area += fabs(reading.sample.weight);
    }
    return RM_OK;
}

static rm_status_t buckle(const task_t *task, stage_t *stage, run_t *run, int count, state_t *loaded,
                          state_t *modes) {
    enum { COARSE = 3000 }; /* unknowns, with which short buckles may not fit */
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    case_t c;
    strain_sum_t sum = {loaded, 0, 0};
    TRY(solve_equilibrium(&scratch, task, stage, run, &c, loaded));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    for (int k = 0; k < task->model->patch_count; k++)
        TRY(sweep_in_run(run, stage->space, k, add_strains, &sum));
    CHECK(sum.squares > 0, RM_ERROR_ARGUMENT, "the loads cannot buckle the shell: there are none that strain it");
    eigenproblem_t problem = {.kind = BUCKLING_MODE, .space = stage->space, .walls = &loaded->walls, .c = &c};
    problem.second.term = (term_t){SHELL_LAYER, SHELL_LAYER, prestress, loaded, NULL};
    /* A little past this strain, any wall in compression crimps in shear at every wavelength. */
    problem.request = (spectrum_request_t){count, 0, 0.3 * sqrt(sum.area / sum.squares)};
    TRY(find_modes(run, &problem, modes));
    const int found = problem.spectrum.found;
    run->too_coarse = found < count && loaded->unknowns < COARSE + (found > 0 ? 50 * count : 0);
    CHECK(found > 0, RM_ERROR_ARGUMENT,
          "the loads cannot buckle the shell: they compress it too little, up to the factor %.3g that strains the "
          "wall by 30%%",
          problem.request.limit);
    CHECK(found == count, RM_ERROR_ARGUMENT,
          "on this mesh the loads buckle the shell in only %d modes, not %d, up to the factor %.3g that strains "
          "the wall by 30%%",
          found, count, problem.request.limit);
    return RM_OK;
}

rm_status_t solve_buckling(const task_t *task, stage_t *stage, run_t *run, int count, state_t *modes) {
    state_t loaded = {0};
    COUNT_POOL(&run->budget, &loaded.pool);
    const rm_status_t status = buckle(task, stage, run, count, &loaded, modes);
    state_destroy(&loaded);
    return status;
}
