/* An overlap is bounded by contacts, or else it is wide. So the points to try lie just inside each contact, and on
 * a grid. */
#include "topology/overlaps.h"

#include "model/projection.h"
#include "topology/findings.h"
#include "topology/interfaces.h"

/* The sine of the greatest angle between two surfaces that lie on each other: about a degree. */
static const double PARALLEL = 0.02;

typedef struct {
    const model_t *model;
    pool_t *pool;
    findings_t findings;
    int own;
    int *found_with; /* of each patch: 1 + the last `own` that was found to lie on it */
} search_t;

static bool are_parallel(const foot_t *a, const foot_t *b) {
    double sine[3];
    cross(a->normal, b->normal, sine);
    return norm(sine) <= PARALLEL;
}

/* Whether the foot is that of a perpendicular from x, and not merely the nearest point of a rim. */
static bool is_perpendicular(const foot_t *foot, const double x[3], double tolerance) {
    double offset[3];
    vec_sub(x, foot->x, offset);
    project(foot->normal, offset);
    return foot->place.patch >= 0 && norm(offset) <= tolerance;
}

/* Whether the surfaces part within a step from `start`. A step that leaves either patch, or turns a corner of its
 * own, is halved. */
static bool part_along(const model_t *model, const foot_t *start, int other, const double direction[3],
                       double step) {
    /* The cosine of the most that a step may turn: 45 degrees. */
    const double straight = 0.7;
    const double tolerance = pair_tolerance(model, start->place.patch, other);
    while (step > tolerance) {
        double x[3];
        vec_copy(start->x, x);
        vec_add(step, direction, x);
        const foot_t own = patch_foot(model, start->place.patch, x, step);
        if (is_perpendicular(&own, x, tolerance) && dot(own.normal, start->normal) > straight) {
            const foot_t foot = patch_foot(model, other, own.x, step);
            if (is_perpendicular(&foot, own.x, tolerance / 2))
                return foot.distance > tolerance || !are_parallel(&own, &foot);
        }
        step /= 2;
    }
    return false;
}

static double patch_width(const patch_t *patch) {
    return lesser(patch->length[0], patch->length[1]);
}

/* Whether the patches lie on each other around x. Tangent ones touch too, but they part within an eighth of their
 * width. */
static bool overlap_at(const model_t *model, int patch, int other, const double x[3]) {
    const double tolerance = pair_tolerance(model, patch, other);
    const foot_t foot = patch_foot(model, other, x, tolerance);
    if (foot.place.patch < 0 || !clear_of_rim(model, other, foot.x, tolerance))
        return false;
    const foot_t own = patch_foot(model, patch, x, tolerance);
    if (own.place.patch < 0 || !are_parallel(&own, &foot) || !clear_of_rim(model, patch, own.x, tolerance))
        return false;
    const double step = greater(patch_width(&model->patches[patch]), patch_width(&model->patches[other])) / 8;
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

static rm_status_t try_point(search_t *search, int other, const double x[3]) {
    if (other == search->own || search->found_with[other] == search->own + 1 ||
        !overlap_at(search->model, search->own, other, x))
        return RM_OK;
    search->found_with[other] = search->own + 1;
    PUSH(search->pool, search->findings, (finding_t){.patch = {search->own, other}, .x = {x[0], x[1], x[2]}});
    return RM_OK;
}

static rm_status_t try_inside_interface(search_t *search, const interface_t *interface) {
    /* In joint tolerances: clear of both rims, if the patches merely meet. */
    const double depth = 2;
    const surface_t *surface = &search->model->patches[search->own].exact;
    const location_t location = line_location(surface, &interface->line, lerp(interface->line.range, 0.5));
    oriented_point_t oriented_point;
    line_oriented_point(surface, &interface->line, &location, &oriented_point);
    vec_add(-depth * pair_tolerance(search->model, search->own, interface->other), oriented_point.conormal,
            oriented_point.x);
    return try_point(search, interface->other, oriented_point.x);
}

static rm_status_t try_against_all(search_t *search, const double x[3], int_list_t *neighbours) {
    const model_t *model = search->model;
    const box_t point = {{x[0], x[1], x[2]}, {x[0], x[1], x[2]}};
    TRY(box_tree_list(search->pool, &model->locator.tree, &point, patch_tolerance(model, search->own), neighbours));
    for (int i = 0; i < neighbours->count; i++)
        TRY(try_point(search, neighbours->items[i], x));
    for (int i = 0; i < model->level_sets.count; i++)
        TRY(try_point(search, model->level_sets.items[i], x));
    return RM_OK;
}

/* The grid has about a point for each of the locator's cells, so few on a plain patch. */
static rm_status_t try_grid(search_t *search, int_list_t *neighbours) {
    enum { MOST_ROWS = 12 };
    const locator_part_t *part = &search->model->locator.parts[search->own];
    const rect_t window = part->region ? part->region->window : surface_domain(part->surface);
    const int rows = min_int((int)ceil(sqrt(part->inner.list.count)), MOST_ROWS);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < rows; i++) {
            const double param[2] = {lerp(window.range[0], (i + 0.5) / rows),
                                     lerp(window.range[1], (j + 0.5) / rows)};
            if (part->region && !region_holds(part->region, param))
                continue;
            const location_t location = surface_location(part->surface, param);
            partials_t at;
            surface_eval(part->surface, &location, 0, &at);
            TRY(try_against_all(search, at.d[D_0], neighbours));
        }
    return RM_OK;
}

static rm_status_t search_patch(search_t *search, int_list_t *neighbours) {
    const model_t *model = search->model;
    const patch_t *patch = &model->patches[search->own];
    if (is_level_set(patch)) {
        for (int c = 0; c < patch->survey->cells.count; c++)
            TRY(try_against_all(search, patch->survey->cells.items[c].x, neighbours));
        return RM_OK;
    }
    TRY(try_grid(search, neighbours));
    for (int c = model->of[search->own].interfaces.first; c < model->of[search->own].interfaces.end; c++)
        TRY(try_inside_interface(search, &model->interfaces.items[c]));
    return RM_OK;
}

rm_status_t warn_of_overlaps(pool_t *pool, model_t *model) {
    if (model->patch_count == 1)
        return RM_OK;
    SCRATCH(scratch);
    search_t search = {.model = model, .pool = &scratch};
    int_list_t neighbours = {0};
    NEW(&scratch, search.found_with, model->patch_count);
    for (search.own = 0; search.own < model->patch_count; search.own++)
        TRY(search_patch(&search, &neighbours));
    findings_merge(&search.findings);
    for (int i = 0; i < min_int(search.findings.count, MOST_LISTED); i++) {
        const finding_t *found = &search.findings.items[i];
        TRY(warnings_add(
            pool, &model->warnings, WARNING_OVERLAP,
            "patches %d and %d lie on each other around " PLACE
            ", so the shell is there twice, in layers that are not bonded; remove a duplicate, or make "
            "the overlap one patch with the thickness of both",
            min_int(found->patch[0], found->patch[1]), max_int(found->patch[0], found->patch[1]), XYZ(found->x)));
    }
    return warn_of_the_rest(pool, &model->warnings, WARNING_OVERLAP, &search.findings);
}
