/* Linear buckling: a static solve for the prestress, and then the eigenproblem with its geometric stiffness. */
#include "modes/buckling.h"

#include "analysis/point_results.h"
#include "modes/preload.h"
#include "shell/thermal_strain.h"

/* A little past this strain, any shell in compression crimps in shear at every wavelength. */
static const double CRIMPING_STRAIN = 0.3;
/* A mesh needs this many unknowns for each mode, beyond those of a coarse one. */
enum { UNKNOWNS_PER_MODE = 50 };

/* Integrals over the shell, for the root mean square of the strain on its faces. */
typedef struct {
    const solution_t *solution;
    double strain_squared, area;
} strain_integrals_t;

/* The thermal strain counts too, as an unhindered expansion leaves only rounding noise as its elastic strain. */
static rm_status_t add_strains(void *context, const batch_t *batch) {
    strain_integrals_t *integrals = context;
    for (int i = 0; i < batch->count; i++) {
        point_results_t results = {.mesh_point = batch->mesh_points[i]};
        solution_complete_results(integrals->solution, batch_index(batch, i), true, &results);
        double thermal[STRAINS];
        flat_free_strain(&results.section, results.section.temperature, thermal);
        double elastic[STRAINS];
        section_middle(&results.section, results.strain, elastic);
        const double membrane = norm(elastic + MEMBRANE) + norm(thermal + MEMBRANE);
        const double bending = norm(elastic + BENDING) + norm(thermal + BENDING);
        const double strain = membrane + bending * results.section.thickness / 2;
        const double weight = fabs(results.mesh_point.weight);
        integrals->strain_squared += weight * strain * strain;
        integrals->area += weight;
    }
    return RM_OK;
}

/* Writes the load factor that strains the shell by CRIMPING_STRAIN, past which modes mean nothing. */
static rm_status_t find_greatest_factor(run_t *run, const analysis_t *analysis, double *factor) {
    const solution_t *loaded = &analysis->loaded;
    strain_integrals_t integrals = {.solution = loaded};
    for (int k = 0; k < loaded->space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, loaded->space, k, add_strains, &integrals));
    CHECK(integrals.strain_squared > 0, RM_ERROR_ARGUMENT,
          "the loads cannot buckle the shell: there are none that strain it%s",
          analysis->preloaded.space
              ? " but the held ones. Add those that the factor is to multiply after rm_problem_hold_loads"
              : "");
    *factor = CRIMPING_STRAIN * sqrt(integrals.area / integrals.strain_squared);
    return RM_OK;
}

static rm_status_t check_mode_count(run_t *run, const spectrum_request_t *request, int found, int unknowns) {
    const int enough_unknowns = COARSE_UNKNOWNS + (found > 0 ? UNKNOWNS_PER_MODE * request->count : 0);
    run->too_coarse = found < request->count && unknowns < enough_unknowns;
    CHECK(found > 0, RM_ERROR_ARGUMENT,
          "the loads cannot buckle the shell: they compress it too little, up to the factor %.3g that strains the "
          "shell by 30%%",
          request->limit);
    CHECK(found == request->count, RM_ERROR_ARGUMENT,
          "on this mesh the loads buckle the shell in only %d modes, not %d, up to the factor %.3g that strains "
          "the shell by 30%%",
          found, request->count, request->limit);
    return RM_OK;
}

rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                           analysis_t *analysis) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    modal_loads_t loads;
    TRY(modal_loads_create(&scratch, problem, discretisation, run, analysis, &loads));
    eigenproblem_t eigenproblem = {.kind = BUCKLING_MODE,
                                   .space = discretisation->space,
                                   .sections = &analysis->loaded.sections,
                                   .masses = &problem->masses,
                                   .load_case = &loads.live->load_case,
                                   .terms = load_stiffness_terms(loads.live),
                                   .held = loads.held,
                                   .live = loads.live,
                                   .request = {.count = analysis->count}};
    TRY(find_greatest_factor(run, analysis, &eigenproblem.request.limit));
    int found;
    TRY(solve_under_preload(run, &eigenproblem, analysis->solutions, &found));
    return check_mode_count(run, &eigenproblem.request, found, analysis->loaded.unknowns);
}
