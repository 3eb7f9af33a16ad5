/* Keeps spaces and factorised systems from one solve to the next, within the memory limit. */
#include "analysis/problem.h"
#include "space/space_create.h"

/* The least memory that an entry of the matrix takes. It stands in the blocks and in the reduced matrix, and with
 * MUMPS in its copy and in the factors too. */
enum { ENTRY_BYTES_WITH_HOST_SOLVER = 27, ENTRY_BYTES_WITH_MUMPS = 36 };

void discretisation_forget_system(discretisation_t *discretisation) {
    system_destroy(discretisation->system);
    discretisation->system = NULL;
    discretisation->refused_bytes = 0;
}

/* The system leaves the discretisation meanwhile, so that it is neither counted twice nor freed to make room. */
static rm_status_t update_system(discretisation_t *discretisation, run_t *run, const sections_t *sections,
                                 const constraints_t *constraints, const nodal_frames_t *frames) {
    system_t *system = discretisation->system;
    discretisation->system = NULL;
    run->budget.refused_bytes = 0;
    const rm_status_t status = system_update(run, sections, constraints, frames, system);
    if (status == RM_OK)
        discretisation->system = system;
    else
        system_destroy(system);
    return status;
}

/* A system that did not fit is not tried again under the same limit, as its assembly would push out the other
 * factors in every solve. */
static rm_status_t create_system(discretisation_t *discretisation, run_t *run, const sections_t *sections,
                                 const constraints_t *constraints, const nodal_frames_t *frames) {
    const double held = budget_least_held(&run->budget);
    if (discretisation->refused_bytes > 0)
        TRY(budget_check_total(&run->budget, held + discretisation->refused_bytes, "the factorisation"));
    run->budget.refused_bytes = 0;
    const system_input_t input = {.sections = sections, .constraints = constraints, .frames = frames};
    const rm_status_t status = system_create(run, &input, &discretisation->system);
    discretisation->refused_bytes = greater(0, run->budget.refused_bytes - held);
    return status;
}

rm_status_t discretisation_provide_system(discretisation_t *discretisation, run_t *run, const sections_t *sections,
                                          const constraints_t *constraints, const nodal_frames_t *frames) {
    const system_t *kept = discretisation->system;
    if (kept && system_has_sections(kept, sections))
        return RM_OK;
    if (kept && !multipliers_still_valid(&kept->multipliers, constraints))
        discretisation_forget_system(discretisation);
    if (discretisation->system) {
        /* An update holds MUMPS's analysis during the assembly, so a new system may fit where it does not. */
        const rm_status_t status = update_system(discretisation, run, sections, constraints, frames);
        if (status != RM_ERROR_MEMORY || run->budget.refused_bytes == 0)
            return status;
    }
    return create_system(discretisation, run, sections, constraints, frames);
}

static double spare_bytes(const discretisation_t *discretisation) {
    return discretisation->system && !discretisation->in_use ? discretisation->system->pool.bytes : 0;
}

double problem_make_room(problem_t *problem, double room) {
    double held = 0;
    double spare = 0;
    for (int s = 0; s < DISCRETISATIONS; s++) {
        const discretisation_t *discretisation = &problem->discretisations[s];
        held += discretisation->space ? discretisation->space->shared.pool.bytes : 0;
        held += discretisation->system ? discretisation->system->pool.bytes : 0;
        spare += spare_bytes(discretisation);
    }
    if (held - spare > room)
        return held - spare;
    for (int s = 0; s < DISCRETISATIONS; s++) {
        discretisation_t *discretisation = &problem->discretisations[s];
        if (held > room && spare_bytes(discretisation) > 0) {
            held -= spare_bytes(discretisation);
            discretisation_forget_system(discretisation);
        }
    }
    return held;
}

void problem_forget_values(problem_t *problem) {
    problem->revision++;
    for (int s = 0; s < DISCRETISATIONS; s++) {
        discretisation_t *discretisation = &problem->discretisations[s];
        if (discretisation->system)
            system_drop_values(discretisation->system);
        discretisation->refused_bytes = 0;
    }
}

void problem_forget_last_mesh(problem_t *problem) {
    pool_free(&problem->last_mesh.pool);
    problem->last_mesh = (last_mesh_t){0};
}

void problem_free_systems(problem_t *problem) {
    problem_forget_last_mesh(problem);
    for (int s = 0; s < DISCRETISATIONS; s++)
        discretisation_forget_system(&problem->discretisations[s]);
}

void problem_forget_systems(problem_t *problem) {
    problem->revision++;
    problem_free_systems(problem);
}

static void clear_discretisation(discretisation_t *discretisation) {
    system_destroy(discretisation->system);
    space_release(discretisation->space);
    *discretisation = (discretisation_t){0};
}

void problem_forget_discretisations(problem_t *problem, int first) {
    for (int s = first; s < DISCRETISATIONS; s++)
        clear_discretisation(&problem->discretisations[s]);
}

/* A bound from below, known before anything large is allocated. */
static rm_status_t check_matrix_fits(const problem_t *problem, run_t *run, const discretisation_t *discretisation,
                                     const mesh_options_t *options) {
    mesh_size_t size;
    TRY(mesh_options_size(problem->model, options, (index_range_t){0, options->patch_count}, &size));
    const double bytes =
        size.entries * (problem->host.solver ? ENTRY_BYTES_WITH_HOST_SOLVER : ENTRY_BYTES_WITH_MUMPS);
    /* A new mesh takes some of that room before anything counts it. */
    return discretisation->space ? budget_check_total(&run->budget, bytes, "the matrix")
                                 : budget_require(&run->budget, bytes, "the matrix");
}

rm_status_t problem_space_create(const problem_t *problem, run_t *run, const mesh_options_t *options,
                                 space_t **space) {
    space_t *made;
    TRY(space_create(run, problem->model, options, &made));
    const rm_status_t status = space_add_references(made, &problem->connectors.references);
    if (status == RM_OK)
        *space = made;
    else
        space_release(made);
    return status;
}

rm_status_t problem_mesh(problem_t *problem, const mesh_options_t *options, discretisation_t *discretisation,
                         run_t *run) {
    if (discretisation->space && !mesh_options_equal(&discretisation->space->options, options))
        clear_discretisation(discretisation);
    TRY(budget_require(&run->budget, 0, "the mesh"));
    if (discretisation->system && discretisation != problem->last_discretisation)
        discretisation->system->linear.host_has_seen = false;
    problem->last_discretisation = discretisation;
    if (!discretisation->system)
        TRY(check_matrix_fits(problem, run, discretisation, options));
    if (discretisation->space)
        return RM_OK;
    TRY(run_begin(run, RM_PHASE_MESH));
    TRY(problem_space_create(problem, run, options, &discretisation->space));
    return run_end(run);
}
