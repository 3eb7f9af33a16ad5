/* Chooses the terms of the stiffness, and gives each form of lib/shell what it needs at a mesh point. */
#include "assembly/stiffness.h"

#include "space/mixed_fields.h"

static void elastic_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const section_t section = sections_at(sections, mesh_point, index, NULL);
    form_stiffness(&sections->space->tangency, &section, &mesh_point->point, integrand);
    if (mesh_keeps_normal_rotation(mesh_point->mesh) && sections->space->tangency.method != RM_TANGENT_PENALTY)
        form_idle_rotation(&section, mesh_element_size(mesh_point->mesh, &mesh_point->location), integrand);
    if (patch_has_forces(sections->space, mesh_point->patch)) {
        const force_frame_t frame = force_frame(sections->space, mesh_point);
        form_relax(&section, &frame, integrand);
    }
}

static void mixed_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const sections_t *sections = term->context;
    const space_t *space = sections->space;
    const section_t section = sections_at(sections, mesh_point, index, NULL);
    const force_frame_t frame = force_frame(space, mesh_point);
    const int groups[2] = {term->test_block - space->force_block, term->trial_block - space->force_block};
    if (term->test_block == SHELL_BLOCK)
        form_force_work(space->tangency.method, &section, &mesh_point->point, &frame, groups[1], integrand);
    else
        form_force_compliance(&section, &frame, groups, integrand);
}

static void tangency_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    (void)term;
    (void)index;
    form_tangency(&mesh_point->point, integrand);
}

static void damping_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const section_t section = sections_at(term->context, mesh_point, index, NULL);
    form_multiplier_damping(&section, integrand);
}

static void drilling_term(const term_t *term, const mesh_point_t *mesh_point, long index, integrand_t *integrand) {
    const section_t section = sections_at(term->context, mesh_point, index, NULL);
    form_drilling(&section, &mesh_point->point, mesh_point->tangent, integrand);
}

static void foundation_term(const term_t *term, const mesh_point_t *mesh_point, long index,
                            integrand_t *integrand) {
    const sections_t *sections = term->context;
    (void)index;
    form_foundation(sections->of[mesh_point->patch].foundation, &mesh_point->point, integrand);
}

int strain_terms(const sections_t *sections, term_t terms[MAX_TERMS]) {
    int count = 0;
    terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, elastic_term, sections, NULL};
    for (int trial = sections->space->force_block; trial < sections->space->field_block_count; trial++)
        terms[count++] = (term_t){SHELL_BLOCK, trial, mixed_term, sections, NULL};
    return count;
}

static bool any_foundation(const sections_t *sections) {
    for (int k = 0; k < sections->space->model->patch_count; k++)
        if (has_foundation(&sections->of[k]))
            return true;
    return false;
}

int stiffness_terms(const sections_t *sections, term_t terms[MAX_TERMS]) {
    const space_t *space = sections->space;
    const tangency_t *tangency = &space->tangency;
    int count = strain_terms(sections, terms);
    if (tangency->method == RM_TANGENT_LAGRANGE)
        terms[count++] = (term_t){SHELL_BLOCK, TANGENCY_BLOCK, tangency_term, sections, NULL};
    if (tangency->method == RM_TANGENT_LAGRANGE && tangency->multiplier_offset > 0)
        terms[count++] = (term_t){TANGENCY_BLOCK, TANGENCY_BLOCK, damping_term, sections, NULL};
    for (int trial = space->force_block; trial < space->field_block_count; trial++)
        for (int test = space->force_block; test <= trial; test++)
            terms[count++] = (term_t){test, trial, mixed_term, sections, NULL};
    if (space->kinks.cells.count > 0)
        terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, drilling_term, sections, &space->kinks};
    if (any_foundation(sections))
        terms[count++] = (term_t){SHELL_BLOCK, SHELL_BLOCK, foundation_term, sections, NULL};
    return count;
}
