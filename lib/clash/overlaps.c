/* An overlap is bounded by interfaces, or else it is wide. So the points to try lie just inside each interface, and
 * all over each patch. */
#include "clash/overlaps.h"

#include "clash/findings.h"
#include "model/projection.h"

/* The sine of the greatest angle between two surfaces that lie on each other: about a degree. */
static const double PARALLEL = 0.02;
/* Of a patch's width: tangent patches touch too, but they part within this distance. */
static const double PARTING_STEP = 0.125;

typedef struct {
    const model_t *model;
    pool_t *pool;
    findings_t findings;
    int own;
    int *found_with; /* of each patch: the last `own` that was found to lie on it, or -1 */
} overlap_search_t;

static bool are_parallel(const foot_t *a, const foot_t *b) {
    double sine[3];
    cross(a->normal, b->normal, sine);
    return norm(sine) <= PARALLEL;
}

/* Tells whether the foot is that of a perpendicular from x, and not merely the nearest point of a boundary. */
static bool is_perpendicular(const foot_t *foot, const double x[3], double tolerance) {
    double offset[3];
    vec_sub(x, foot->x, offset);
    project(foot->normal, offset);
    return foot_found(foot) && norm(offset) <= tolerance;
}

/* Tells whether the surfaces part within a step from `start`. A step that leaves either patch, or turns a corner of
 * its own, is halved. */
static bool part_along(const model_t *model, const foot_t *start, int other, const double direction[3],
                       double step) {
    /* The cosine of the most that a step may turn: 45 degrees. */
    const double straight = 0.7;
    const double tolerance = pair_tolerance(model, start->on_patch.patch, other);
    while (step > tolerance) {
        double x[3];
        vec_copy(start->x, x);
        vec_add(step, direction, x);
        const foot_t own = patch_foot(model, start->on_patch.patch, x, step);
        if (is_perpendicular(&own, x, tolerance) && dot(own.normal, start->normal) > straight) {
            const foot_t foot = patch_foot(model, other, own.x, step);
            if (is_perpendicular(&foot, own.x, tolerance / 2))
                return foot.distance > tolerance || !are_parallel(&own, &foot);
        }
        step /= 2;
    }
    return false;
}

/* Tells whether the patches lie on each other around x. */
static bool overlap_at(const model_t *model, int patch, int other, const double x[3]) {
    const double tolerance = pair_tolerance(model, patch, other);
    const foot_t foot = patch_foot(model, other, x, tolerance);
    if (!foot_found(&foot) || !clear_of_boundary(model, other, foot.x, tolerance))
        return false;
    const foot_t own = patch_foot(model, patch, x, tolerance);
    if (!foot_found(&own) || !are_parallel(&own, &foot) || !clear_of_boundary(model, patch, own.x, tolerance))
        return false;
    const double step =
        greater(patch_width(&model->patches[patch]), patch_width(&model->patches[other])) * PARTING_STEP;
    double tangents[2][3];
    complete_triad(own.normal, tangents[0], tangents[1]);
    for (int d = 0; d < 2; d++)
        for (int sense = -1; sense <= 1; sense += 2) {
            double direction[3];
            vec_scale(sense, tangents[d], direction);
            if (part_along(model, &own, other, direction, step))
                return false;
        }
    return true;
}

static rm_status_t try_point(overlap_search_t *search, int other, const double x[3]) {
    if (patch_number(search->model, other) == patch_number(search->model, search->own) ||
        search->found_with[other] == search->own || !overlap_at(search->model, search->own, other, x))
        return RM_OK;
    search->found_with[other] = search->own;
    return findings_add(search->pool, (const int[2]){search->own, other}, x, &search->findings);
}

static rm_status_t try_inside_interface(overlap_search_t *search, const interface_t *interface) {
    /* In joint tolerances: clear of both boundaries, if the patches merely meet. */
    const double depth = 2;
    const surface_t *surface = &search->model->patches[search->own].exact;
    const location_t location = line_location(surface, &interface->line, lerp(interface->line.range, 0.5));
    oriented_point_t point;
    line_oriented_point(surface, &interface->line, &location, &point);
    vec_add(-depth * pair_tolerance(search->model, search->own, interface->other), point.conormal, point.x);
    return try_point(search, interface->other, point.x);
}

static rm_status_t try_against_all(overlap_search_t *search, const double x[3], int_list_t *neighbours) {
    const model_t *model = search->model;
    const box_t point = {{x[0], x[1], x[2]}, {x[0], x[1], x[2]}};
    TRY(patches_near(search->pool, model, &point, patch_tolerance(model, search->own), neighbours));
    for (int i = 0; i < neighbours->count; i++)
        TRY(try_point(search, neighbours->items[i], x));
    return RM_OK;
}

static rm_status_t search_patch(overlap_search_t *search, int_list_t *neighbours) {
    const model_t *model = search->model;
    const indexed_patch_t on = indexed_patch(model, search->own);
    SCRATCH(scratch);
    positions_t points = {0};
    TRY(on.patch->kind->spread_points(&scratch, &on, &points));
    for (int i = 0; i < points.count; i++)
        TRY(try_against_all(search, points.items[i].x, neighbours));
    for (int c = model->of[search->own].interfaces.first; c < model->of[search->own].interfaces.end; c++)
        TRY(try_inside_interface(search, &model->interfaces.items[c]));
    return RM_OK;
}

rm_status_t warn_of_overlaps(pool_t *pool, model_t *model) {
    if (model->patch_count == 1)
        return RM_OK;
    SCRATCH(scratch);
    overlap_search_t search = {.model = model, .pool = &scratch};
    int_list_t neighbours = {0};
    NEW(&scratch, search.found_with, model->patch_count);
    for (int k = 0; k < model->patch_count; k++)
        search.found_with[k] = -1;
    for (search.own = 0; search.own < model->patch_count; search.own++)
        TRY(search_patch(&search, &neighbours));
    findings_merge(model, &search.findings);
    for (int i = 0; i < min_int(search.findings.count, MOST_LISTED); i++) {
        const finding_t *found = &search.findings.items[i];
        TRY(warnings_add(
            pool, &model->warnings, WARNING_OVERLAP,
            "patches %d and %d lie on each other around " PLACE
            ", so the shell is there twice, in layers that are not bonded; remove a duplicate, or make "
            "the overlap one patch with the thickness of both",
            min_int(found->number[0], found->number[1]), max_int(found->number[0], found->number[1]),
            XYZ(found->x)));
    }
    return warn_of_the_rest(pool, &model->warnings, WARNING_OVERLAP, &search.findings);
}
