/* Each free edge is probed at even steps. A gap is a run of probes, as long as the thickness at least, that face a
 * patch within the thickness at a nearly constant distance. */
#include "topology/gaps.h"

#include "model/projection.h"
#include "topology/findings.h"
#include "topology/interfaces.h"

#include <stdlib.h>

/* Along a free stretch. The count is odd, so that one lies in its middle. */
enum { PROBES = 33 };

/* The most that a gap widens per length of its edge: about 6 degrees. A steeper edge runs away from the patch. */
static const double STEEPEST = 0.1;
/* So that rounding does not decide about a gap that is just the thickness. */
static const double ROUNDING = 1 + 1e-6;
/* The tolerance that a warning gives, over the widest gap that the probes saw. */
static const double SPARE = 1.1;
/* The largest that rm_geometry_set_joint_tolerance takes. */
static const double LARGEST_TOLERANCE = 0.1;

/* A point of a free edge. */
typedef struct {
    patch_location_t on_patch;
    double t, x[3];
    foot_t foot; /* on what it faces; its patch is -1 if that is nothing */
    double thickness;
} gap_probe_t;

/* The widest place of a gap. */
typedef struct {
    patch_curve_t line;
    double t;
} widest_gap_t;

typedef struct {
    const model_t *model;
    const thickness_t *thickness;
    pool_t *pool;
    findings_t findings; /* each one's detail is its number among the widest places */
    LIST(widest_gap_t) widest;
    int_list_t neighbours;
} gap_search_t;

/* ---- What a point faces */

/* Tells whether all of a surface's control polygons along one direction make headway along one vector. */
static bool advances(const surface_t *surface, int d) {
    const int size[2] = {surface->basis[0].size, surface->basis[1].size};
    const int stride[2] = {1, size[0]};
    const int middle = size[1 - d] / 2 * stride[1 - d];
    double from[3];
    double ahead[3];
    surface_control_point(surface, middle, from);
    surface_control_point(surface, middle + (size[d] - 1) * stride[d], ahead);
    vec_sub(ahead, from, ahead);
    for (int j = 0; j < size[1 - d]; j++)
        for (int i = 0; i + 1 < size[d]; i++) {
            double step[3];
            surface_control_point(surface, j * stride[1 - d] + i * stride[d], from);
            surface_control_point(surface, j * stride[1 - d] + (i + 1) * stride[d], step);
            vec_sub(step, from, step);
            if (dot(step, ahead) < 0)
                return false;
        }
    return norm(ahead) > 0;
}

/* A search from a probe. */
typedef struct {
    const gap_search_t *search;
    const gap_probe_t *probe;
} gap_origin_t;

/* A point of the probe's own patch counts if the way there through the patch leads far off, as round a tube. */
static bool is_across_a_gap(const void *context, const projection_t *hit) {
    const gap_origin_t *origin = context;
    const patch_location_t *from = &origin->probe->on_patch;
    if (hit->surface != from->patch)
        return true;
    const surface_t *surface = &origin->search->model->patches[from->patch].exact;
    const double halfway[2] = {(from->location.param[0] + hit->location.param[0]) / 2,
                               (from->location.param[1] + hit->location.param[1]) / 2};
    const location_t location = surface_location(surface, halfway);
    partials_t at;
    surface_eval(surface, &location, 0, &at);
    return distance(at.d[D_0], origin->probe->x) > 2 * hit->distance + origin->search->model->tolerance;
}

/* The probe's own patch is searched only if it `curls`. */
static foot_t nearest_foot(const gap_search_t *search, const gap_probe_t *probe, bool curls) {
    const model_t *model = search->model;
    const gap_origin_t origin = {search, probe};
    search_scope_t scope = search_scope(-1, ROUNDING * search->thickness->greatest);
    scope.excluded = curls ? -1 : probe->on_patch.patch;
    scope.accepts = is_across_a_gap;
    scope.context = &origin;
    const projection_t hit = locator_search(&model->locator, &scope, probe->x);
    foot_t nearest = hit_foot(model, &hit);
    for (int i = 0; i < model->level_sets.count; i++) {
        const int other = model->level_sets.items[i];
        if (other == probe->on_patch.patch)
            continue;
        const foot_t foot = patch_foot(model, other, probe->x, scope.reach);
        if (foot.distance < nearest.distance)
            nearest = foot;
    }
    return nearest;
}

/* Finds an interface of `patch` with `other`, or with any patch if that is -1, within reach of x. */
static const interface_t *interface_near(const model_t *model, int patch, int other, const double x[3],
                                         double reach) {
    for (int c = model->of[patch].interfaces.first; c < model->of[patch].interfaces.end; c++) {
        const interface_t *interface = &model->interfaces.items[c];
        const search_scope_t scope = line_scope(&interface->line, reach);
        if ((other < 0 || interface->other == other) && locator_search(&model->locator, &scope, x).surface >= 0)
            return interface;
    }
    return NULL;
}

/* A low rib's top is near the plate that it stands on, and a plate's edge may be near a rib. The shell itself leads
 * from one to the other, by a way that is hardly longer. */
static bool is_bridged(const model_t *model, const gap_probe_t *probe) {
    /* It allows for a rib that leans by 70 degrees. */
    const double detour = 3;
    const double reach = detour * probe->foot.distance;
    const int own = probe->on_patch.patch;
    return interface_near(model, own, -1, probe->x, reach) ||
           interface_near(model, probe->foot.on_patch.patch, own, probe->x, reach);
}

static bool runs_along(const model_t *model, const gap_probe_t *probe, const double tangent[3]) {
    const foot_t *foot = &probe->foot;
    double offset[3];
    vec_sub(foot->x, probe->x, offset);
    /* A point that lies on the other patch has no offset to judge by. */
    if (foot->distance <= patch_tolerance(model, probe->on_patch.patch) &&
        fabs(dot(tangent, foot->normal)) > STEEPEST)
        return false;
    return fabs(dot(offset, tangent)) <= STEEPEST * foot->distance + SEARCH_ROUNDING * model->size;
}

/* Keeps the probe's foot only if the edge runs along it across a gap. */
static void judge_probe(const gap_search_t *search, const double tangent[3], gap_probe_t *probe) {
    const thickness_t *thickness = search->thickness;
    if (runs_along(search->model, probe, tangent)) {
        probe->thickness = greater(thickness->at(thickness->context, &probe->on_patch),
                                   thickness->at(thickness->context, &probe->foot.on_patch));
        if (probe->foot.distance <= ROUNDING * probe->thickness && !is_bridged(search->model, probe))
            return;
    }
    probe->foot = no_foot();
}

/* ---- Runs of probes */

/* Tells whether the run only leaves a joint that lies across the edge, as at the end of a tangent joint. It is then
 * narrowest beside that joint, and widens from there. A joint in the edge's own line has come open instead. */
static bool leaves_joint(const model_t *model, const patch_curve_t *line, const gap_probe_t *probes,
                         index_range_t run, double widest) {
    /* The probe nearest to the joint may have counted as bridged. */
    const double steps_to_joint = 2;
    int narrowest = run.first;
    for (int i = run.first; i < run.end; i++)
        if (probes[i].foot.distance < probes[narrowest].foot.distance)
            narrowest = i;
    const gap_probe_t *probe = &probes[narrowest];
    if (widest < 2 * probe->foot.distance)
        return false;
    const int other = probe->foot.on_patch.patch;
    const gap_probe_t *next = narrowest > run.first ? probe - 1 : probe + 1;
    const double reach = steps_to_joint * distance(probe->x, next->x);
    const interface_t *own = interface_near(model, line->patch, other, probe->x, reach);
    return own ? !same_line(&own->line, line) : interface_near(model, other, line->patch, probe->x, reach) != NULL;
}

static rm_status_t add_gap(gap_search_t *search, const patch_curve_t *line, const gap_probe_t *probe) {
    PUSH(search->pool, search->findings,
         (finding_t){{line->patch, probe->foot.on_patch.patch},
                     {probe->x[0], probe->x[1], probe->x[2]},
                     probe->foot.distance,
                     search->widest.count});
    PUSH(search->pool, search->widest, (widest_gap_t){*line, probe->t});
    return RM_OK;
}

static rm_status_t judge_run(gap_search_t *search, const patch_curve_t *line, const gap_probe_t *probes,
                             index_range_t run) {
    double length = 0;
    int widest = run.first;
    for (int i = run.first + 1; i < run.end; i++) {
        length += distance(probes[i - 1].x, probes[i].x);
        /* Of equal gaps the one near the middle names the place best. */
        const double bias = i <= (run.first + run.end) / 2 ? 1 / ROUNDING : ROUNDING;
        if (probes[i].foot.distance >= bias * probes[widest].foot.distance)
            widest = i;
    }
    if (length < probes[widest].thickness ||
        leaves_joint(search->model, line, probes, run, probes[widest].foot.distance))
        return RM_OK;
    return add_gap(search, line, &probes[widest]);
}

static void take_probe(const gap_search_t *search, const patch_curve_t *line, bool curls, gap_probe_t *probe) {
    const surface_t *surface = &search->model->patches[line->patch].exact;
    probe->on_patch = (patch_location_t){line->patch, line_location(surface, line, probe->t)};
    line_point(surface, line, probe->t, probe->x);
    probe->foot = nearest_foot(search, probe, curls);
    if (!foot_found(&probe->foot))
        return;
    oriented_point_t point;
    line_oriented_point(surface, line, &probe->on_patch.location, &point);
    judge_probe(search, point.tangent, probe);
}

/* A run has two probes at least, so an even probe is taken only beside an odd one that faces a gap. */
static void take_probes(const gap_search_t *search, const patch_curve_t *line, bool curls,
                        gap_probe_t probes[PROBES]) {
    for (int i = 0; i < PROBES; i++)
        probes[i] = (gap_probe_t){.t = lerp(line->range, (i + 0.5) / PROBES), .foot = no_foot()};
    for (int i = 1; i < PROBES; i += 2)
        take_probe(search, line, curls, &probes[i]);
    for (int i = 0; i < PROBES; i += 2)
        if ((i > 0 && foot_found(&probes[i - 1].foot)) || (i + 1 < PROBES && foot_found(&probes[i + 1].foot)))
            take_probe(search, line, curls, &probes[i]);
}

static rm_status_t search_line(gap_search_t *search, const patch_curve_t *line, bool curls) {
    gap_probe_t probes[PROBES];
    take_probes(search, line, curls, probes);
    int first = 0;
    for (int i = 0; i <= PROBES; i++) {
        if (i < PROBES && foot_found(&probes[i].foot))
            continue;
        if (i > first)
            TRY(judge_run(search, line, probes, (index_range_t){first, i}));
        first = i + 1;
    }
    return RM_OK;
}

/* ---- Patches */

/* Tells whether anything but the patch itself comes within the thickness of its box. */
static rm_status_t has_neighbours(gap_search_t *search, int patch, bool *has) {
    const model_t *model = search->model;
    const box_t box = locator_box(&model->locator, patch);
    TRY(box_tree_list(search->pool, &model->locator.tree, &box, ROUNDING * search->thickness->greatest,
                      &search->neighbours));
    *has = search->neighbours.count > 1 || model->level_sets.count > 0;
    return RM_OK;
}

static bool has_free_edge(const model_t *model, int patch) {
    for (int e = model->of[patch].edges.first; e < model->of[patch].edges.end; e++)
        if (!model->edges.items[e].joined)
            return true;
    return false;
}

static rm_status_t search_patch(gap_search_t *search, int patch) {
    const model_t *model = search->model;
    if (!has_free_edge(model, patch))
        return RM_OK;
    const bool curls = !advances(&model->patches[patch].exact, 0) || !advances(&model->patches[patch].exact, 1);
    bool in_company;
    TRY(has_neighbours(search, patch, &in_company));
    if (!curls && !in_company)
        return RM_OK;
    int first = model->of[patch].edges.first;
    while (first < model->of[patch].edges.end) {
        patch_curve_t line;
        const int end = free_stretch(model, first, &line);
        if (end > first)
            TRY(search_line(search, &line, curls));
        first = max_int(end, first + 1);
    }
    return RM_OK;
}

/* A level set's boundary comes in short segments, each of which is judged at both ends. */
static rm_status_t search_level_set(gap_search_t *search, int patch) {
    const background_grid_t *coarse_grid = search->model->patches[patch].coarse_grid;
    for (int s = 0; s < coarse_grid->boundary_segments.count; s++) {
        const boundary_segment_t *segment = &coarse_grid->boundary_segments.items[s];
        double tangent[3];
        vec_sub(segment->x[segment->count - 1], segment->x[0], tangent);
        if (normalise(tangent) < grid_spacing(coarse_grid) / 2)
            continue;
        gap_probe_t probes[2] = {{.on_patch.patch = patch}, {.on_patch.patch = patch}};
        for (int end = 0; end < 2; end++) {
            vec_copy(segment->x[end == 0 ? 0 : segment->count - 1], probes[end].x);
            probes[end].on_patch.location = grid_location(coarse_grid, probes[end].x);
            probes[end].foot = nearest_foot(search, &probes[end], false);
            if (foot_found(&probes[end].foot))
                judge_probe(search, tangent, &probes[end]);
        }
        if (foot_found(&probes[0].foot) && foot_found(&probes[1].foot))
            TRY(add_gap(search, &(patch_curve_t){.kind = CURVE_LEVEL_SET_BOUNDARY, .patch = patch}, &probes[0]));
    }
    return RM_OK;
}

/* ---- Warnings */

/* To two digits, so that the value in the text is the value that was tried. */
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(value / unit) * unit;
}

/* Gives the joint tolerance that closes the gap, or 0 if there is none. */
static rm_status_t find_tolerance(const gap_search_t *search, const finding_t *found, double *relative) {
    const model_t *model = search->model;
    const widest_gap_t *widest = &search->widest.items[found->detail];
    const double trial = round_up(SPARE * greater(found->size, model->tolerance) / model->size);
    bool joins = false;
    if (trial <= LARGEST_TOLERANCE)
        TRY(would_join(model, &widest->line, widest->t, found->patch[1], trial * model->size, &joins));
    *relative = joins ? trial : 0;
    return RM_OK;
}

#define GAP_TEXT "a free edge of patch %d runs along patch %d at " PLACE ", %.3g away and so within the thickness; "
#define GAP_VALUES(found) (found)->patch[0], (found)->patch[1], XYZ((found)->x), (found)->size

static rm_status_t warn_of_gap(pool_t *pool, const gap_search_t *search, const finding_t *found,
                               warnings_t *warnings) {
    const patch_t *patches = search->model->patches;
    if (!patches[found->patch[0]].kind->has_parameters || !patches[found->patch[1]].kind->has_parameters)
        return warnings_add(pool, warnings, WARNING_GAP,
                            GAP_TEXT "a level set is joined to nothing, so to join them give both as NURBS or maps",
                            GAP_VALUES(found));
    double relative;
    TRY(find_tolerance(search, found, &relative));
    if (relative == 0)
        return warnings_add(pool, warnings, WARNING_GAP,
                            GAP_TEXT
                            "no joint tolerance joins it, as the gap is too wide for the patches' width or the "
                            "edge's length, so extend the patch until they meet",
                            GAP_VALUES(found));
    return warnings_add(pool, warnings, WARNING_GAP,
                        GAP_TEXT "to join it, call rm_geometry_set_joint_tolerance with %.2g", GAP_VALUES(found),
                        relative);
}

static int widest_first(const void *first, const void *second) {
    const finding_t *a = first;
    const finding_t *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->detail - b->detail;
}

rm_status_t warn_of_gaps(pool_t *pool, const model_t *model, const thickness_t *thickness, warnings_t *warnings) {
    SCRATCH(scratch);
    gap_search_t search = {.model = model, .thickness = thickness, .pool = &scratch};
    for (int k = 0; k < model->patch_count; k++)
        if (model->patches[k].kind->has_parameters)
            TRY(search_patch(&search, k));
        else if (model->patch_count > 1)
            TRY(search_level_set(&search, k));
    if (search.findings.count == 0)
        return RM_OK;
    findings_merge(&search.findings);
    /* Then the first line's tolerance serves for all. */
    qsort(search.findings.items, (size_t)search.findings.count, sizeof *search.findings.items, widest_first);
    for (int i = 0; i < min_int(search.findings.count, MOST_LISTED); i++)
        TRY(warn_of_gap(pool, &search, &search.findings.items[i], warnings));
    return warn_of_the_rest(pool, warnings, WARNING_GAP, &search.findings);
}
