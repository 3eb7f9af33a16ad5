/* The knots only help the refinement along. What gets none is still integrated adaptively if it is a load, and
 * counts in the estimate if it is a section. So their number can be bounded without harm to the results. */
#include "adapt/callback_knots.h"

#include "adapt/callback_features.h"
#include "base/sort.h"
#include "space/space_create.h"

/* Across a patch, so that a sample falls in every disc of 1/100 of it, which takes 100 sqrt(2). */
enum { FULL_GAPS = 144 };
/* The whole model gets about as many samples as this many patches do in full, and each patch at least these. */
enum { FULLY_SAMPLED_PATCHES = 200, LEAST_GAPS = 16 };
/* A jump or a fourth difference counts from this share of the tolerance, within these bounds. Under the lower, the
 * error of a map's approximation would count. */
static const double ROUGHNESS_SHARE = 0.1;
static const double ROUGHNESS_BOUNDS[2] = {1e-6, 1e-4};
/* Of the tolerance: the likely error of a load's integral. The energy's is twice that. */
static const double LOAD_ACCURACY_SHARE = 0.03;
/* The loads on a free body have to balance to ten times this, whatever the tolerance. */
static const double FREE_BODY_ACCURACY = 1e-5;
/* Of the range. Jumps that are closer to each other or to a knot of the geometry are one, but for rounding. */
static const double SAME_JUMP = 1e-6;

/* In descending order of need. */
typedef enum { SECTION_JUMP, LOAD_JUMP, AROUND_FEATURE, KNOT_KINDS } knot_kind_t;

/* The most knots of each kind along a direction of a patch. With more it gets none of that kind, as a mesh that
 * followed them all would be too large to start with. */
static const int MOST_KNOTS[KNOT_KINDS] = {32, 12, 24};

typedef struct {
    pool_t *pool; /* for what lasts while one patch is searched */
    run_t *run;
    const problem_t *problem;
    int patch, gaps;
    callback_survey_t *survey;
    double_list_t knots[2][KNOT_KINDS];
} patch_search_t;

/* ---- Which callbacks there are */

typedef struct {
    LIST(sampled_callback_t) list;
    int sections; /* how many of them, from the first, change the section */
} callbacks_t;

static rm_status_t add_callback(pool_t *pool, const field_source_t *source, const char *name, int width,
                                callbacks_t *callbacks) {
    if (source->fn)
        PUSH(pool, callbacks->list, (sampled_callback_t){.source = source, .name = name, .width = width});
    return RM_OK;
}

/* `where` is a patch, or for edge loads a tag. */
static rm_status_t add_loads(const patch_search_t *search, bool (*is_wanted)(rm_load_t kind), int where,
                             callbacks_t *callbacks) {
    const loads_t *loads = &search->problem->loads;
    for (int k = 0; k < loads->spread.count; k++) {
        const load_t *load = &loads->spread.items[k];
        if (is_wanted(load->kind) && (load->where == where || load->where == RM_ALL))
            TRY(add_callback(search->pool, &load->source, load_name(load->kind), load_width(load->kind),
                             callbacks));
    }
    return RM_OK;
}

static bool is_temperature(rm_load_t kind) {
    return kind == RM_LOAD_TEMPERATURE;
}

static bool is_area_load(rm_load_t kind) {
    return !is_temperature(kind) && !is_edge_load(kind);
}

static rm_status_t list_on_surface(const patch_search_t *search, callbacks_t *callbacks) {
    const section_assignment_t *section = &search->problem->sections[search->patch];
    if (section->layup)
        TRY(add_callback(search->pool, &section->fibre, "fibre direction", 3, callbacks));
    else
        TRY(add_callback(search->pool, &section->thickness, "thickness", 1, callbacks));
    TRY(add_loads(search, is_temperature, search->patch, callbacks));
    callbacks->sections = callbacks->list.count;
    return add_loads(search, is_area_load, search->patch, callbacks);
}

static rm_status_t list_on_edge(const patch_search_t *search, const edge_t *edge, callbacks_t *callbacks) {
    const supports_t *supports = &search->problem->supports;
    for (int k = 0; k < supports->edges.count; k++)
        if (!supports->edges.items[k].stands_still && supports->edges.items[k].tag == edge->tag)
            TRY(add_callback(search->pool, &supports->edges.items[k].motion, "motion", WRENCH, callbacks));
    return add_loads(search, is_edge_load, edge->tag, callbacks);
}

/* ---- Their features */

/* A place on an edge gives knots only across the edge. A C0 line cannot follow a jump on a slanted one. */
static rm_status_t add_edge_knots(patch_search_t *search, const callback_grid_t *grid, const double_list_t *places,
                                  knot_kind_t kind) {
    const int along = trim_edge_isoline(grid->patch, grid->line).along;
    for (int i = 0; i < places->count; i++) {
        const location_t location = line_location(&grid->patch->exact, grid->line, places->items[i]);
        for (int d = 0; d < 2; d++)
            if (along != 1 - d)
                PUSH(search->pool, search->knots[d][along == d ? kind : AROUND_FEATURE], location.param[d]);
    }
    return RM_OK;
}

static rm_status_t add_knots(patch_search_t *search, const callback_grid_t *grid, const double_list_t places[2],
                             knot_kind_t kind) {
    if (grid->line)
        return add_edge_knots(search, grid, &places[0], kind);
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < places[d].count; i++)
            PUSH(search->pool, search->knots[d][kind], places[d].items[i]);
    return RM_OK;
}

/* A section is noted over a load, as it is the likelier to keep a solve from its tolerance. */
static void note_features(patch_search_t *search, const callback_grid_t *grid, const char *name, bool is_section,
                          const callback_features_t *features) {
    callback_survey_t *survey = search->survey;
    patch_roughness_t *roughness = &survey->rough.of[search->patch];
    if (features->is_rough && is_section)
        roughness->section_samples = search->gaps;
    else if (features->is_rough && grid->line)
        roughness->edge_samples = search->gaps;
    else if (features->is_rough)
        roughness->load_samples = search->gaps;
    if (features->has_others && (is_section || !survey->unfitted.name)) {
        survey->unfitted.name = name;
        callback_grid_point(grid, features->other, &survey->unfitted.at);
    }
    if (is_section && features->jumps[0].count + features->jumps[1].count > 0) {
        survey->section_jump.name = name;
        callback_grid_point(grid, features->jump, &survey->section_jump.at);
    }
}

static rm_status_t search_callbacks(patch_search_t *search, const patch_curve_t *line, callbacks_t *callbacks) {
    if (callbacks->list.count == 0)
        return RM_OK;
    const problem_t *problem = search->problem;
    const double least = clamp(ROUGHNESS_SHARE * problem->tolerance, ROUGHNESS_BOUNDS[0], ROUGHNESS_BOUNDS[1]);
    SCRATCH(scratch);
    callback_grid_t grid = {
        .run = search->run, .patch = &problem->model->patches[search->patch], .index = search->patch, .line = line};
    TRY(callback_grid_create(&scratch, search->gaps, &grid));
    TRY(callback_grid_sample(&scratch, &grid, callbacks->list.count, callbacks->list.items));
    for (int c = 0; c < callbacks->list.count; c++) {
        const bool is_section = c < callbacks->sections;
        callback_features_t features;
        TRY(find_callback_features(&scratch, &grid, &callbacks->list.items[c], least, &features));
        TRY(add_knots(search, &grid, features.jumps, is_section ? SECTION_JUMP : LOAD_JUMP));
        TRY(add_knots(search, &grid, features.around, AROUND_FEATURE));
        note_features(search, &grid, callbacks->list.items[c].name, is_section, &features);
    }
    return RM_OK;
}

static rm_status_t search_patch(patch_search_t *search) {
    const model_t *model = search->problem->model;
    callbacks_t on_surface = {0};
    TRY(list_on_surface(search, &on_surface));
    TRY(search_callbacks(search, NULL, &on_surface));
    const index_range_t edges = model->of[search->patch].edges;
    for (int e = edges.first; e < edges.end; e++) {
        callbacks_t on_edge = {0};
        TRY(list_on_edge(search, &model->edges.items[e], &on_edge));
        TRY(search_callbacks(search, &model->edges.items[e].line, &on_edge));
    }
    return RM_OK;
}

/* ---- The mesh's knots */

/* Returns whether any of the values is within reach of t. If so, t becomes that value. */
static bool snap_to(const double *values, int count, double reach, double *t) {
    for (int i = 0; i < count; i++)
        if (fabs(values[i] - *t) <= reach) {
            *t = values[i];
            return true;
        }
    return false;
}

/* A jump joins a knot that every mesh has. A knot around a feature gives way to any within half a gap. */
static rm_status_t add_given(pool_t *pool, const patch_search_t *search, int d, knot_kind_t kind,
                             double_list_t *given) {
    const model_t *model = search->problem->model;
    const basis_t *own = &model->patches[search->patch].own[d];
    const double_list_t *c0_knots = &model->of[search->patch].c0_knots[d];
    const rect_t kept = patch_rectangle(&model->patches[search->patch]);
    const double reach = rect_width(&kept, d) * (kind == AROUND_FEATURE ? 0.5 / search->gaps : SAME_JUMP);
    const double_list_t *knots = &search->knots[d][kind];
    const int count = sort_unique_doubles(knots->items, knots->count, reach);
    if (count > MOST_KNOTS[kind]) {
        if (kind == SECTION_JUMP)
            search->survey->unfitted = search->survey->section_jump;
        return RM_OK;
    }
    const int repeats[KNOT_KINDS] = {SECTION_JUMP_REPEATS, RM_MAX_DEGREE, 1};
    for (int i = 0; i < count; i++) {
        double t = knots->items[i];
        const bool is_required =
            snap_to(c0_knots->items, c0_knots->count, reach, &t) || snap_to(own->breaks, own->spans + 1, reach, &t);
        if ((is_required && kind == AROUND_FEATURE) || snap_to(given->items, given->count, reach, &t))
            continue;
        for (int k = 0; k < repeats[kind]; k++)
            PUSH(pool, *given, t);
    }
    return RM_OK;
}

static rm_status_t set_given(pool_t *pool, const patch_search_t *search, int d, knot_options_t *along) {
    double_list_t given = {0};
    for (int kind = 0; kind < KNOT_KINDS; kind++)
        if (search->knots[d][kind].count > 0)
            TRY(add_given(pool, search, d, (knot_kind_t)kind, &given));
    if (given.count == 0)
        return RM_OK;
    sort_doubles(given.items, given.count);
    along->given = given.items;
    along->given_count = given.count;
    return RM_OK;
}

static double rough_area(const patch_t *patch) {
    return patch->length[0] * patch->length[1];
}

static int gaps_on(const model_t *model, int patch, double whole_area) {
    if (model->patch_count <= FULLY_SAMPLED_PATCHES)
        return FULL_GAPS;
    const double share = FULLY_SAMPLED_PATCHES * rough_area(&model->patches[patch]) / whole_area;
    return (int)clamp(ceil(FULL_GAPS * sqrt(share)), LEAST_GAPS, FULL_GAPS);
}

static rm_status_t keep_within_size_limit(const problem_t *problem, mesh_options_t *options,
                                          callback_survey_t *survey) {
    int knots = 0;
    for (int k = 0; k < options->patch_count; k++)
        knots += options->meshes[k].along[0].given_count + options->meshes[k].along[1].given_count;
    if (knots == 0)
        return RM_OK;
    mesh_size_t size;
    const rm_status_t status =
        mesh_options_size(problem->model, options, (index_range_t){0, options->patch_count}, &size);
    if (status == RM_ERROR_MEMORY || (status == RM_OK && size.effort <= problem->size_limit))
        return status;
    for (int k = 0; k < options->patch_count; k++)
        for (int d = 0; d < 2; d++)
            options->meshes[k].along[d].given_count = 0;
    if (survey->section_jump.name)
        survey->unfitted = survey->section_jump;
    return RM_OK;
}

/* Callbacks count as rough until they have been searched. Only the patches that take knots are. */
rm_status_t fit_mesh_to_callbacks(pool_t *pool, run_t *run, const problem_t *problem, mesh_options_t *options,
                                  callback_survey_t *survey) {
    const model_t *model = problem->model;
    *survey = (callback_survey_t){.rough.accuracy = LOAD_ACCURACY_SHARE * problem->tolerance};
    if (problem->supports.rigid_motion_allowed)
        survey->rough.accuracy = lesser(survey->rough.accuracy, FREE_BODY_ACCURACY);
    NEW(pool, survey->rough.of, model->patch_count);
    double whole_area = 0;
    for (int k = 0; k < model->patch_count; k++)
        whole_area += rough_area(&model->patches[k]);
    for (int k = 0; k < model->patch_count; k++) {
        const int gaps = gaps_on(model, k, whole_area);
        survey->rough.of[k] = (patch_roughness_t){gaps, gaps, gaps};
    }
    for (int i = 0; i < model->parametric.count; i++) {
        const int k = model->parametric.items[i];
        survey->rough.of[k] = (patch_roughness_t){0};
        if (patch_component_count(&model->patches[k]) == 0)
            continue;
        SCRATCH(scratch);
        patch_search_t search = {.pool = &scratch,
                                 .run = run,
                                 .problem = problem,
                                 .patch = k,
                                 .gaps = gaps_on(model, k, whole_area),
                                 .survey = survey};
        TRY(search_patch(&search));
        for (int d = 0; d < 2; d++)
            TRY(set_given(pool, &search, d, &options->meshes[k].along[d]));
    }
    return keep_within_size_limit(problem, options, survey);
}

rm_status_t warn_of_unfitted_callback(const callback_survey_t *survey, double tolerance, int count,
                                      solution_t *solutions) {
    solution_t *solution = &solutions[0];
    double estimate = 0;
    for (int k = 0; k < count; k++)
        estimate = greater(estimate, solutions[k].estimate);
    if (estimate <= tolerance)
        return RM_OK;
    if (survey->unfitted.name)
        return warnings_add(&solution->pool, &solution->warnings, WARNING_TOLERANCE,
                            "the %s callback changes sharply where no mesh line follows it, as near " PLACE
                            " on patch %d, and that converges slowly. Smooth it, or draw a line where it jumps",
                            survey->unfitted.name, XYZ(survey->unfitted.at.x),
                            patch_number(solution->space->model, survey->unfitted.at.patch));
    if (solution->load_error <= tolerance / 2)
        return RM_OK;
    return warnings_add(
        &solution->pool, &solution->warnings, WARNING_TOLERANCE,
        "a load's callback is too rough to integrate to better than %.2g. Smooth it, or ask for less",
        solution->load_error);
}
