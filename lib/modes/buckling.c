/* Linear buckling: a static solve for the prestress, and then the eigenproblem with its geometric stiffness. */
#include "modes/buckling.h"

#include "analysis/point_results.h"
#include "analysis/statics.h"
#include "modes/eigenproblem.h"
#include "shell/load_forms.h"
#include "shell/thermal_strain.h"

/* A little past this strain, any shell in compression crimps in shear at every wavelength. */
static const double CRIMPING_STRAIN = 0.3;
/* Short buckles may not fit on a mesh with fewer unknowns than this, and so many more for each mode. */
enum { COARSE_UNKNOWNS = 3000, UNKNOWNS_PER_MODE = 50 };

static void prestress_form(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const solution_t *loaded = term->context;
    point_results_t results = {.mesh_point = *mesh_point};
    solution_complete_results(loaded, index, true, &results);
    const tensor2_t membrane = section_prestress(&results.section, results.strain);
    form_prestress(loaded->space->tangency.method, &mesh_point->point, results.section.offset.distance, &membrane,
                   integrand);
}

term_t prestress_term(const solution_t *loaded) {
    return (term_t){SHELL_BLOCK, SHELL_BLOCK, prestress_form, loaded, NULL};
}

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
static rm_status_t find_greatest_factor(run_t *run, const solution_t *loaded, double *factor) {
    strain_integrals_t integrals = {.solution = loaded};
    for (int k = 0; k < loaded->space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, loaded->space, k, add_strains, &integrals));
    CHECK(integrals.strain_squared > 0, RM_ERROR_ARGUMENT,
          "the loads cannot buckle the shell: there are none that strain it");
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

rm_status_t solve_buckling(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                           solution_t *loaded, solution_t *modes) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    load_case_t load_case;
    TRY(solve_equilibrium(&scratch, problem, discretisation, run, &load_case, loaded));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    eigenproblem_t eigenproblem = {.kind = BUCKLING_MODE,
                                   .space = discretisation->space,
                                   .sections = &loaded->sections,
                                   .load_case = &load_case,
                                   .term = prestress_term(loaded),
                                   .request = {.count = count}};
    TRY(find_greatest_factor(run, loaded, &eigenproblem.request.limit));
    int found;
    TRY(eigenproblem_solve(run, &eigenproblem, modes, &found));
    return check_mode_count(run, &eigenproblem.request, found, loaded->unknowns);
}
