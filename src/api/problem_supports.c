/* A problem's supports, prescribed motions, springs and foundations. */
#include "handles.h"

#include "constraint/dirichlet_directions.h"
#include "constraint/point_supports.h"

#include <string.h>

static rm_status_t check_flags(int fixed) {
    CHECK(fixed > 0 && (fixed & ~(FIX_TRANSLATIONS | FIX_ROTATIONS)) == 0, RM_ERROR_ARGUMENT,
          "the support's flags are %d, which is no sum of RM_FIX_ flags", fixed);
    return RM_OK;
}

static rm_status_t add_edge_support(rm_problem_t *problem, edge_support_t support) {
    TRY(check_tag(problem->data.model, support.tag));
    TRY(check_flags(support.fixed));
    PUSH(&problem->pool, problem->data.supports.edges, support);
    problem_forget_systems(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_add_support(rm_problem_t *problem, int tag, int fixed) {
    EDIT(problem);
    return add_edge_support(problem, (edge_support_t){.tag = tag, .fixed = fixed});
}

rm_status_t rm_problem_add_motion(rm_problem_t *problem, int tag, int fixed, const double motion[6]) {
    EDIT(problem);
    REQUIRE(motion);
    TRY(check_finite("motion", motion, WRENCH));
    edge_support_t support = {.tag = tag, .fixed = fixed};
    memcpy(support.motion.value, motion, sizeof support.motion.value);
    return add_edge_support(problem, support);
}

rm_status_t rm_problem_add_motion_fn(rm_problem_t *problem, int tag, int fixed, rm_field_fn motion, void *context) {
    EDIT(problem);
    REQUIRE(motion);
    return add_edge_support(
        problem, (edge_support_t){
                     .tag = tag, .fixed = fixed, .motion = callback_source(problem->data.model, motion, context)});
}

/* The support has its flags, and its motion or its stiffness. */
static rm_status_t add_point_support(rm_problem_t *problem, const double x[3], point_support_t support) {
    TRY(check_flags(support.fixed));
    attachment_t at;
    TRY(locate_attachment(&problem->data, support.stiffness > 0 ? "point spring" : "point support", x, &at));
    support.on_patch = at.on_patch;
    support.reference = at.reference;
    vec_copy(x, support.x);
    if (at.reference == ON_SHELL) {
        TRY(check_point_flags(problem->data.model, &support.on_patch, support.fixed));
        PUSH(&problem->pool, problem->data.supports.points, support);
    } else {
        TRY(reference_point_flags(x, support.fixed, &support.fixed));
        PUSH(&problem->pool, problem->data.supports.on_references, support);
    }
    problem_forget_systems(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_add_point_support(rm_problem_t *problem, const double x[3], int fixed) {
    EDIT(problem);
    REQUIRE(x);
    return add_point_support(problem, x, (point_support_t){.fixed = fixed});
}

rm_status_t rm_problem_add_point_motion(rm_problem_t *problem, const double x[3], int fixed,
                                        const double motion[6]) {
    EDIT(problem);
    REQUIRE(x);
    REQUIRE(motion);
    TRY(check_finite("motion", motion, WRENCH));
    point_support_t support = {.fixed = fixed};
    memcpy(support.motion, motion, sizeof support.motion);
    return add_point_support(problem, x, support);
}

rm_status_t rm_problem_add_point_spring(rm_problem_t *problem, const double x[3], int components,
                                        double stiffness) {
    EDIT(problem);
    REQUIRE(x);
    TRY(check_positive("spring's stiffness", stiffness));
    return add_point_support(problem, x, (point_support_t){.fixed = components, .stiffness = stiffness});
}

rm_status_t rm_problem_add_edge_spring(rm_problem_t *problem, int tag, int components, double stiffness) {
    EDIT(problem);
    TRY(check_tag(problem->data.model, tag));
    TRY(check_flags(components));
    TRY(check_positive("spring's stiffness", stiffness));
    PUSH(&problem->pool, problem->data.supports.springs, (edge_spring_t){tag, components, stiffness});
    problem_forget_systems(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_add_foundation(rm_problem_t *problem, int patch, double normal, double tangential) {
    EDIT(problem);
    index_range_t range;
    TRY(check_model_patches(problem->data.model, patch, &range));
    CHECK(normal >= 0 && tangential >= 0 && isfinite(normal + tangential), RM_ERROR_ARGUMENT,
          "the foundation's stiffnesses are %g and %g; they must be 0 or more, and finite", normal, tangential);
    for (int k = range.first; k < range.end; k++) {
        problem->data.sections[k].foundation[0] += normal;
        problem->data.sections[k].foundation[1] += tangential;
    }
    problem_forget_systems(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_clear_supports(rm_problem_t *problem) {
    EDIT(problem);
    problem->data.supports.edges.count = 0;
    problem->data.supports.points.count = 0;
    problem->data.supports.on_references.count = 0;
    problem->data.supports.springs.count = 0;
    problem->data.supports.held_edges = 0;
    problem->data.supports.held_points = 0;
    problem->data.supports.held_on_references = 0;
    for (int k = 0; k < problem->data.model->patch_count; k++) {
        problem->data.sections[k].foundation[0] = 0;
        problem->data.sections[k].foundation[1] = 0;
    }
    problem_forget_systems(&problem->data);
    return RM_OK;
}

rm_status_t rm_problem_allow_rigid_motion(rm_problem_t *problem, int allowed) {
    EDIT(problem);
    /* A system that exists has a row for each free motion, and the solve refuses those before it looks at it. */
    problem->data.supports.rigid_motion_allowed = allowed != 0;
    return RM_OK;
}
