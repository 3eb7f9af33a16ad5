/* Free vibration: the eigenproblem between the stiffness and the mass. */
#include "modes/vibration.h"

#include "constraint/rigid_motion.h"
#include "modes/eigenproblem.h"

/* About omega^2 of a free plate's lowest elastic mode, in units of G t^3 / (rho t L^4) with L its diagonal. */
static const double FREE_PLATE_EIGENVALUE = 300;

static void mass_form(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const section_t section = sections_at(sections, mesh_point, index, NULL);
    form_mass(sections->space->tangency.method, &section, &mesh_point->point, integrand);
}

term_t mass_term(const sections_t *sections) {
    return (term_t){SHELL_BLOCK, SHELL_BLOCK, mass_form, sections, NULL};
}

/* Returns the lowest eigenvalue that a free plate of the model's size would have, with any of its sections. */
static double typical_eigenvalue(const sections_t *sections) {
    const model_t *model = sections->space->model;
    double least = HUGE_VAL;
    for (int k = 0; k < model->patch_count; k++) {
        if (patch_component_count(&model->patches[k]) == 0)
            continue;
        const section_t section = sections_anywhere(sections, k);
        double inertia[3];
        section_inertia(&section, inertia);
        const double thinness = section.thickness / model->size;
        least = lesser(least, section_shear_scale(&section) * pow(thinness, 2) / inertia[0]);
    }
    return FREE_PLATE_EIGENVALUE * least / (model->size * model->size);
}

rm_status_t solve_vibration(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                            solution_t *modes) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    TRY(sections_check_mass(problem->sections, problem->model->patch_count));
    run_prepare(run, RM_PHASE_ASSEMBLY);
    sections_t sections;
    TRY(sections_create(&scratch, run, discretisation->space, problem->sections, problem->shear_factor, &sections));
    load_case_t load_case = {0};
    TRY(load_case_constrain(&scratch, run, problem, &sections, &load_case));
    int rigid_motions;
    TRY(count_rigid_motions(&load_case.constraints, &rigid_motions));

    /* A shell that is free to move has a singular stiffness, so the search starts below 0. */
    const double shift = rigid_motions > 0 ? -typical_eigenvalue(&sections) : 0;
    const eigenproblem_t eigenproblem = {.kind = VIBRATION_MODE,
                                         .space = discretisation->space,
                                         .sections = &sections,
                                         .load_case = &load_case,
                                         .term = mass_term(&sections),
                                         .request = {.count = count, .shift = shift, .limit = HUGE_VAL}};
    int found;
    TRY(eigenproblem_solve(run, &eigenproblem, modes, &found));
    run->too_coarse = found < count;
    CHECK(!run->too_coarse, RM_ERROR_ARGUMENT,
          "%d modes are more than the %d unknowns that the supports leave free to move on this mesh", count, found);

    /* A rigid rotation is not exactly in the space, so its eigenvalue comes out as 0 only to the mesh's error. */
    for (int k = 0; k < min_int(rigid_motions, count); k++) {
        modes[k].measure = 0;
        modes[k].energy = 0;
    }
    return RM_OK;
}
