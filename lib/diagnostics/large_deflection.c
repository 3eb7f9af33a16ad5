/* Compares each body's deflection with its size, and the strain that linear theory leaves out with what it has. */
#include "diagnostics/large_deflection.h"

#include "base/eigen.h"
#include "results/fields.h"

/* A cantilever whose tip has moved this far, relative to its length, is 1% off; the error grows with the square. */
static const double LARGEST_SHARE_OF_SIZE = 0.1;
/* Up to this many thicknesses, linear theory gives at worst 1.6 times a held plate's deflection, which is on the
 * safe side. */
static const double HARMLESS_THICKNESSES = 2;
/* Limits on the membrane strain that linear theory leaves out, rotation^2 / 2, over the strain that it has. A
 * clamped plate reaches the first when it deflects by its thickness, and is then a third too soft. A shell with a
 * free edge can often bend without stretching: a cantilever reaches the second at about 30 times its thickness. */
static const double STRETCH_LIMIT_HELD = 0.25;
static const double STRETCH_LIMIT_FREE_EDGE = 2.5;
/* Relative to the area. A flat body's rotation about its normal does not show in w. */
static const double UNSEEN_ROTATION = 1e-9;

/* Integrals over one body, and its extremes. */
typedef struct {
    double area, strain_squared, rotation_squared;
    double rotation[3], projector[3][3]; /* of n x w, and of P */
    box_t displacements;
    double least_thickness, largest_displacement;
    oriented_point_t where; /* the displacement is largest */
    bool has_free_edge;
} body_motion_t;

typedef struct {
    const solution_t *solution;
    bool patch_has_free_edge;
    body_motion_t *bodies;
} motion_integrals_t;

static void add_point(const point_results_t *results, const oriented_point_t *point, body_motion_t *body) {
    const double *u = results->motion.u.d[JET_VALUE];
    const double weight = fabs(results->mesh_point.weight);
    const double thickness = results->section.thickness;
    double strain[STRAINS], rotation[3];
    strain_of(&results->mesh_point.point, &results->motion, strain);
    cross(point->normal, results->motion.w.d[JET_VALUE], rotation);
    const double face_strain = norm(strain + MEMBRANE) + norm(strain + BENDING) * thickness / 2;
    body->area += weight;
    body->strain_squared += weight * face_strain * face_strain;
    body->rotation_squared += weight * dot(rotation, rotation);
    vec_add(weight, rotation, body->rotation);
    for (int i = 0; i < 3; i++) {
        body->projector[i][i] += weight;
        vec_add(-weight * point->normal[i], point->normal, body->projector[i]);
    }
    box_include(&body->displacements, u);
    body->least_thickness = lesser(body->least_thickness, thickness);
    if (norm(u) > body->largest_displacement) {
        body->largest_displacement = norm(u);
        body->where = *point;
    }
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const motion_integrals_t *integrals = context;
    const solution_t *solution = integrals->solution;
    for (int i = 0; i < batch->count; i++) {
        point_results_t results = {.mesh_point = batch->mesh_points[i]};
        solution_complete_results(solution, batch_index(batch, i), false, &results);
        results.section = sections_at(&solution->sections, &results.mesh_point, batch_index(batch, i), NULL);
        body_motion_t *body =
            &integrals->bodies[model_body(solution->space->model, batch->patch, &results.mesh_point.location)];
        if (integrals->patch_has_free_edge)
            body->has_free_edge = true;
        add_point(&results, &batch->oriented_points[i], body);
    }
    return RM_OK;
}

static bool is_supported(const supports_t *supports, int tag) {
    for (int s = 0; s < supports->edges.count; s++)
        if (supports->edges.items[s].tag == tag)
            return true;
    return false;
}

static bool has_free_edge(const model_t *model, const supports_t *supports, int patch) {
    for (int e = model->of[patch].edges.first; e < model->of[patch].edges.end; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (!edge->joined && !is_supported(supports, edge->tag))
            return true;
    }
    return false;
}

/* The integral of the squared rotation, less that of the rigid rotation which fits it best. */
static rm_status_t relative_rotation_squared(const body_motion_t *body, double *integral) {
    double axes[3][3], values[3];
    for (int i = 0; i < 3; i++)
        vec_copy(body->projector[i], axes[i]);
    TRY(symmetric_eigen(3, axes[0], values));
    *integral = body->rotation_squared;
    for (int k = 0; k < 3; k++)
        if (values[k] > UNSEEN_ROTATION * body->area)
            *integral -= pow(dot(axes[k], body->rotation), 2) / values[k];
    return RM_OK;
}

/* Writes how many times its limit the body's deflection is. */
static rm_status_t share_of_limit(const body_motion_t *body, double size, double *share) {
    const double deflection = box_size(&body->displacements);
    double rotation_squared;
    TRY(relative_rotation_squared(body, &rotation_squared));
    const double neglected_strain = rotation_squared / (2 * body->area);
    /* The last term keeps the rounding of a rigid rotation from counting. */
    const double strain = sqrt(body->strain_squared / body->area) + UNSEEN_ROTATION * deflection / size;
    const double limit = body->has_free_edge ? STRETCH_LIMIT_FREE_EDGE : STRETCH_LIMIT_HELD;
    *share = deflection / (LARGEST_SHARE_OF_SIZE * size);
    if (deflection > HARMLESS_THICKNESSES * body->least_thickness)
        *share = greater(*share, neglected_strain / (limit * strain));
    return RM_OK;
}

/* The surface lies within the hull of its coefficients, so they spare most solutions the integrals. */
static bool is_surely_small(const solution_t *solution) {
    const model_t *model = solution->space->model;
    box_t coefficients = box_empty();
    for (int node = 0; node < solution->space->shell_nodes; node++)
        box_include(&coefficients, solution->fields[node]);
    double harmless = HUGE_VAL;
    for (int k = 0; k < model->patch_count; k++) {
        double thickness[2];
        sections_thickness_range(&solution->sections, k, thickness);
        harmless = lesser(harmless, HARMLESS_THICKNESSES * thickness[0]);
    }
    for (int b = 0; b < model->body_count; b++)
        harmless = lesser(harmless, LARGEST_SHARE_OF_SIZE * model->bodies[b].size);
    return box_size(&coefficients) <= harmless;
}

static rm_status_t add_warning(const body_motion_t *body, double size, solution_t *solution) {
    const double deflection = box_size(&body->displacements);
    return warnings_add(
        &solution->pool, &solution->warnings, WARNING_LARGE_DEFLECTION,
        "the shell deflects by %.3g, most near " PLACE " on patch %d. That is %.3g times its thickness "
        "and %.3g%% of its size, so linear theory is in doubt. Check the units, loads and supports, or "
        "use a nonlinear analysis",
        deflection, XYZ(body->where.x), patch_number(solution->space->model, body->where.patch),
        deflection / body->least_thickness, 100 * deflection / size);
}

rm_status_t warn_of_large_deflection(run_t *run, const supports_t *supports, solution_t *solution) {
    if (is_surely_small(solution))
        return RM_OK;
    const model_t *model = solution->space->model;
    SCRATCH(scratch);
    motion_integrals_t integrals = {.solution = solution};
    NEW(&scratch, integrals.bodies, model->body_count);
    for (int b = 0; b < model->body_count; b++)
        integrals.bodies[b] = (body_motion_t){.displacements = box_empty(), .least_thickness = HUGE_VAL};
    for (int k = 0; k < model->patch_count; k++) {
        integrals.patch_has_free_edge = has_free_edge(model, supports, k);
        TRY(for_quadrature_points_in_run(run, solution->space, k, add_batch, &integrals));
    }
    int worst = -1;
    double worst_share = 1;
    for (int b = 0; b < model->body_count; b++) {
        double share = 0;
        if (integrals.bodies[b].area > 0)
            TRY(share_of_limit(&integrals.bodies[b], model->bodies[b].size, &share));
        if (share > worst_share) {
            worst = b;
            worst_share = share;
        }
    }
    return worst < 0 ? RM_OK : add_warning(&integrals.bodies[worst], model->bodies[worst].size, solution);
}
