/* The patches' sections: materials, thicknesses, laminates, strengths, offsets and fibre directions. */
#include "handles.h"

/* The greatest Poisson's ratio of an isotropic material. Plane stress has no trouble with it. */
static const double INCOMPRESSIBLE = 0.5;

rm_status_t rm_problem_set_material(rm_problem_t *problem, int patch, double young, double poisson,
                                    double density) {
    EDIT(problem);
    index_range_t range;
    TRY(check_model_patches(problem->data.model, patch, &range));
    TRY(check_positive("Young's modulus", young));
    CHECK(poisson > -1 && poisson <= INCOMPRESSIBLE, RM_ERROR_ARGUMENT, "Poisson's ratio is %g, outside (-1, 0.5]",
          poisson);
    CHECK(density >= 0 && isfinite(density), RM_ERROR_ARGUMENT,
          "the density is %g; it must be 0 or more, and finite", density);
    for (int k = range.first; k < range.end; k++) {
        section_assignment_t *assignment = &problem->data.sections[k];
        assignment->material = (material_t){young, poisson, density, assignment->material.expansion};
        assignment->layup = NULL;
    }
    release_from_patches(range, problem->layup_memory);
    problem_forget_values(&problem->data);
    return RM_OK;
}

static rm_status_t set_thickness(problem_t *data, int patch, field_source_t thickness) {
    index_range_t range;
    TRY(check_model_patches(data->model, patch, &range));
    for (int k = range.first; k < range.end; k++)
        data->sections[k].thickness = thickness;
    problem_forget_values(data);
    return RM_OK;
}

rm_status_t rm_problem_set_thickness(rm_problem_t *problem, int patch, double thickness) {
    EDIT(problem);
    TRY(check_positive("thickness", thickness));
    return set_thickness(&problem->data, patch, (field_source_t){.value = {thickness}});
}

rm_status_t rm_problem_set_thickness_fn(rm_problem_t *problem, int patch, rm_field_fn thickness, void *context) {
    EDIT(problem);
    REQUIRE(thickness);
    return set_thickness(&problem->data, patch, callback_source(problem->data.model, thickness, context));
}

rm_status_t rm_problem_set_shear_factor(rm_problem_t *problem, double factor) {
    EDIT(problem);
    TRY(check_positive("shear factor", factor));
    problem->data.shear_factor = factor;
    problem_forget_values(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_set_expansion(rm_problem_t *problem, int patch, double coefficient) {
    EDIT(problem);
    index_range_t range;
    TRY(check_model_patches(problem->data.model, patch, &range));
    TRY(check_finite("coefficient of expansion", &coefficient, 1));
    for (int k = range.first; k < range.end; k++)
        problem->data.sections[k].material.expansion = coefficient;
    problem->data.revision++;
    return RM_OK;
}

rm_status_t rm_problem_set_offset(rm_problem_t *problem, int patch, double offset) {
    EDIT(problem);
    index_range_t range;
    TRY(check_model_patches(problem->data.model, patch, &range));
    TRY(check_finite("offset", &offset, 1));
    for (int k = range.first; k < range.end; k++)
        problem->data.sections[k].offset = offset;
    problem_forget_values(&problem->data);
    return RM_OK;
}

/* The layup lies in the pool. */
static rm_status_t set_layup(rm_problem_t *problem, int patch, pool_t *pool, const layup_t *layup) {
    index_range_t range;
    shared_t *head;
    TRY(check_model_patches(problem->data.model, patch, &range));
    NEW(pool, head, 1);
    hand_to_patches(pool, head, range, problem->layup_memory);
    for (int k = range.first; k < range.end; k++)
        problem->data.sections[k].layup = layup;
    problem_forget_values(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_set_laminate(rm_problem_t *problem, int patch, int count, const rm_ply_t *plies) {
    EDIT(problem);
    REQUIRE(plies);
    SCRATCH(pool);
    layup_t *layup;
    TRY(layup_from_plies(&pool, count, plies, &layup));
    return set_layup(problem, patch, &pool, layup);
}

rm_status_t rm_problem_set_section(rm_problem_t *problem, int patch, const double stiffness[36],
                                   const double shear[4], const double inertia[3]) {
    EDIT(problem);
    REQUIRE(stiffness);
    REQUIRE(shear);
    TRY(check_finite("section's stiffness", stiffness, 36));
    TRY(check_finite("section's shear stiffness", shear, 4));
    TRY(check_finite("section's inertia", inertia, inertia ? 3 : 0));
    SCRATCH(pool);
    layup_t *layup;
    TRY(layup_from_matrices(&pool, stiffness, shear, inertia, &layup));
    return set_layup(problem, patch, &pool, layup);
}

/* No matrix depends on the strengths, so all that the problem keeps stays. */
rm_status_t rm_problem_set_strengths(rm_problem_t *problem, int patch, int count, const double *strengths) {
    EDIT(problem);
    REQUIRE(strengths);
    index_range_t range;
    TRY(check_model_patches(problem->data.model, patch, &range));
    SCRATCH(pool);
    const strengths_t *made;
    TRY(strengths_create(&pool, count, strengths, &made));
    for (int k = range.first; k < range.end; k++) {
        const section_assignment_t *assignment = &problem->data.sections[k];
        if (assignment->layup || assignment->material.young > 0)
            TRY(strengths_check(made, assignment->layup, patch_number(problem->data.model, k)));
    }
    shared_t *head;
    NEW(&pool, head, 1);
    hand_to_patches(&pool, head, range, problem->strength_memory);
    for (int k = range.first; k < range.end; k++)
        problem->data.strengths[k] = made;
    problem->data.revision++;
    return RM_OK;
}

static rm_status_t set_fibre(problem_t *data, int patch, field_source_t fibre) {
    index_range_t range;
    TRY(check_model_patches(data->model, patch, &range));
    for (int k = range.first; k < range.end; k++)
        data->sections[k].fibre = fibre;
    problem_forget_values(data);
    return RM_OK;
}

rm_status_t rm_problem_set_fibre_direction(rm_problem_t *problem, int patch, const double direction[3]) {
    EDIT(problem);
    REQUIRE(direction);
    TRY(check_positive("length of the fibre direction", norm(direction)));
    return set_fibre(&problem->data, patch, (field_source_t){.value = {direction[0], direction[1], direction[2]}});
}

rm_status_t rm_problem_set_fibre_direction_fn(rm_problem_t *problem, int patch, rm_field_fn direction,
                                              void *context) {
    EDIT(problem);
    REQUIRE(direction);
    return set_fibre(&problem->data, patch, callback_source(problem->data.model, direction, context));
}
