#include "analysis/stiffness.h"

#include "space/mixed_fields.h"

static void elastic(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const section_t section = sections_at(sections, sample, index, NULL);
    form_stiffness(&sections->space->tangency, &section, &sample->point, integrand);
    if (sample->implicit && sections->space->tangency.method != RM_TANGENT_PENALTY)
        form_idle_rotation(&section, grid_spacing(sections->space->meshes[sample->patch].trace), integrand);
    if (sections->space->options.locking_free) {
        const force_frame_t frame = force_frame(sections->space, sample);
        form_relax(&section, &frame, integrand);
    }
}

static void forces(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const space_t *space = sections->space;
    const section_t section = sections_at(sections, sample, index, NULL);
    const force_frame_t frame = force_frame(space, sample);
    const int groups[2] = {term->test_block - space->force_block, term->trial_block - space->force_block};
    if (term->test_block == SHELL_BLOCK)
        form_force_work(space->tangency.method, &section, &sample->point, &frame, groups[1], integrand);
    else
        form_force_compliance(&section, &frame, groups, integrand);
}

static void tangency(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    (void)term;
    (void)index;
    form_tangency(&sample->point, integrand);
}

static void damping(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const section_t section = sections_at(term->context, sample, index, NULL);
    form_multiplier_damping(&section, integrand);
}

static void drilling(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const section_t section = sections_at(term->context, sample, index, NULL);
    form_drilling(&section, &sample->point, sample->tangent, integrand);
}

static void foundation(const term_t *term, const mesh_point_t *sample, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    (void)index;
    form_foundation(sections->of[sample->patch].foundation, &sample->point, integrand);
}

int strain_terms(const sections_t *sections, term_t terms[MAX_TERMS]) {
    int count = 0;
    terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, elastic, sections, NULL};
    for (int trial = sections->space->force_block; trial < sections->space->field_block_count; trial++)
        terms[count++] = (term_t){SHELL_BLOCK, trial, forces, sections, NULL};
    return count;
}

int stiffness_terms(const sections_t *sections, term_t terms[MAX_TERMS]) {
    const space_t *space = sections->space;
    const tangency_t *how = &space->tangency;
    int count = strain_terms(sections, terms);
    if (how->method == RM_TANGENT_LAGRANGE)
        terms[count++] = (term_t){SHELL_BLOCK, TANGENCY_BLOCK, tangency, sections, NULL};
    if (how->method == RM_TANGENT_LAGRANGE && how->multiplier_offset > 0)
        terms[count++] = (term_t){TANGENCY_BLOCK, TANGENCY_BLOCK, damping, sections, NULL};
    for (int trial = space->force_block; trial < space->field_block_count; trial++)
        for (int test = space->force_block; test <= trial; test++)
            terms[count++] = (term_t){test, trial, forces, sections, NULL};
    if (space->folds.cells.count > 0)
        terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, drilling, sections, &space->folds};
    bool bedded = false;
    for (int k = 0; k < space->model->patch_count; k++)
        bedded |= has_foundation(&sections->of[k]);
    if (bedded)
        terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, foundation, sections, NULL};
    return count;
}
