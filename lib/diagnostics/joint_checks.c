/* Looks for gaps that the thickness would close, and for loads or sections that opposite normals turn over. */
#include "diagnostics/joint_checks.h"

#include "clash/findings.h"
#include "model/locate.h"
#include "topology/gaps.h"

/* ---- Gaps */

static double thickness_at(const void *context, const patch_location_t *location) {
    const sections_t *sections = context;
    const section_assignment_t *assignment = &sections->of[location->patch];
    if (assignment->layup)
        return assignment->layup->thickness;
    if (!assignment->thickness.fn)
        return assignment->thickness.value[0];
    return sections_at_location(sections, location).thickness;
}

rm_status_t warn_of_gaps_in_sections(solution_t *solution) {
    const model_t *model = solution->space->model;
    thickness_t thickness = {thickness_at, &solution->sections, 0};
    for (int k = 0; k < model->patch_count; k++) {
        double range[2];
        sections_thickness_range(&solution->sections, k, range);
        thickness.greatest = greater(thickness.greatest, range[1]);
    }
    return warn_of_gaps(&solution->pool, model, &thickness, &solution->warnings);
}

/* ---- Opposite normals */

/* What depends on the normal's side. */
typedef enum { PRESSURE, TEMPERATURE_GRADIENT, STACKING, OFFSET, CAUSES } cause_t;

/* Along each interface, as a load may vanish at one. */
enum { POINTS_PER_INTERFACE = 3 };

/* The points at which the two patches of each opposed interface are compared, by patch. */
typedef struct {
    index_range_t *of; /* each patch */
    oriented_point_t *oriented_points;
    double (*loads)[STACKING];             /* at each point, the pressure and the gradient */
    int (*pairs)[POINTS_PER_INTERFACE][2]; /* of each interface, its points on both patches */
} interface_samples_t;

/* Allocates the points, and gives each patch an empty range at the start of its share of them. */
static rm_status_t allocate_samples(pool_t *pool, const model_t *model, const int_list_t *opposed,
                                    interface_samples_t *samples) {
    NEW(pool, samples->of, model->patch_count);
    NEW(pool, samples->oriented_points, 2L * POINTS_PER_INTERFACE * opposed->count);
    NEW(pool, samples->loads, 2L * POINTS_PER_INTERFACE * opposed->count);
    NEW(pool, samples->pairs, opposed->count);
    for (int c = 0; c < opposed->count; c++) {
        const interface_t *interface = &model->interfaces.items[opposed->items[c]];
        samples->of[interface->line.patch].end += POINTS_PER_INTERFACE;
        samples->of[interface->other].end += POINTS_PER_INTERFACE;
    }
    int total = 0;
    for (int k = 0; k < model->patch_count; k++) {
        const int count = samples->of[k].end;
        samples->of[k] = (index_range_t){total, total};
        total += count;
    }
    return RM_OK;
}

static rm_status_t place_samples(pool_t *pool, const model_t *model, const int_list_t *opposed,
                                 interface_samples_t *samples) {
    TRY(allocate_samples(pool, model, opposed, samples));
    for (int c = 0; c < opposed->count; c++)
        for (int p = 0; p < POINTS_PER_INTERFACE; p++) {
            const interface_t *interface = &model->interfaces.items[opposed->items[c]];
            const patch_curve_t *line = &interface->line;
            const double t = lerp(line->range, (p + 0.5) / POINTS_PER_INTERFACE);
            const patch_location_t locations[2] = {
                {line->patch, line_location(&model->patches[line->patch].exact, line, t)},
                location_across_interface(model, interface, t)};
            for (int side = 0; side < 2; side++) {
                const int index = samples->of[locations[side].patch].end;
                samples->of[locations[side].patch].end++;
                samples->pairs[c][p][side] = index;
                samples->oriented_points[index] = location_oriented_point(model, &locations[side]);
                samples->oriented_points[index].implicit = false;
            }
        }
    return RM_OK;
}

static rm_status_t add_load(const load_t *load, index_range_t range, interface_samples_t *samples) {
    const int count = range.end - range.first;
    const int width = load_width(load->kind);
    const cause_t cause = is_pressure(load->kind) ? PRESSURE : TEMPERATURE_GRADIENT;
    if (count == 0)
        return RM_OK;
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, (long)width * count);
    TRY(source_eval(&load->source, load_name(load->kind), width, false, count,
                    samples->oriented_points + range.first, values));
    /* A temperature's gradient follows its rise. */
    for (int i = 0; i < count; i++)
        samples->loads[range.first + i][cause] += values[(long)width * i + width - 1];
    return RM_OK;
}

/* Patch by patch, as callbacks are called everywhere else. */
static rm_status_t sample_loads(const model_t *model, const loads_t *loads, interface_samples_t *samples) {
    for (int l = 0; l < loads->spread.count; l++) {
        const load_t *load = &loads->spread.items[l];
        if (!is_pressure(load->kind) && load->kind != RM_LOAD_TEMPERATURE)
            continue;
        const index_range_t patches = load_patches(load, model);
        for (int k = patches.first; k < patches.end; k++)
            TRY(add_load(load, samples->of[k], samples));
    }
    return RM_OK;
}

/* Seen from the other side, with the fibre direction kept, axis 2 and the normal are reversed. These are the signs
 * that the strains then take. */
static const double TURNED_OVER[STRAINS] = {1, 1, -1, -1, -1, 1, -1, 1};

/* The parts of a section that change their sign when it is turned over: those of the stiffness, relative to its
 * diagonal, and the offset of the mass. Two sections in which they agree were given for the same side. */
static bool stacked_alike(const layup_t *a, const layup_t *b) {
    /* The product of two couplings of 1e-4, which change no result that matters. */
    const double negligible = 1e-8;
    double agreement = 0;
    for (int i = 0; i < STRAINS; i++)
        for (int j = 0; j < i; j++)
            if (TURNED_OVER[i] != TURNED_OVER[j])
                agreement += a->stiffness[i][j] / sqrt(a->stiffness[i][i] * a->stiffness[j][j]) *
                             b->stiffness[i][j] / sqrt(b->stiffness[i][i] * b->stiffness[j][j]);
    if (a->inertia[0] * a->inertia[2] > 0 && b->inertia[0] * b->inertia[2] > 0)
        agreement += a->inertia[1] / sqrt(a->inertia[0] * a->inertia[2]) * b->inertia[1] /
                     sqrt(b->inertia[0] * b->inertia[2]);
    return agreement > negligible;
}

/* Loads of opposite signs make up for the opposite normals. */
static bool loaded_alike(const interface_samples_t *samples, int interface, cause_t cause) {
    double agreement = 0;
    for (int p = 0; p < POINTS_PER_INTERFACE; p++)
        agreement += samples->loads[samples->pairs[interface][p][0]][cause] *
                     samples->loads[samples->pairs[interface][p][1]][cause];
    return agreement > 0;
}

/* Returns the first thing that differs between the two patches for their normals' sake, or CAUSES. */
static cause_t find_cause(const sections_t *sections, const interface_samples_t *samples,
                          const interface_t *interface, int number) {
    const layup_t *const layups[2] = {sections->of[interface->line.patch].layup,
                                      sections->of[interface->other].layup};
    if (loaded_alike(samples, number, PRESSURE))
        return PRESSURE;
    if (loaded_alike(samples, number, TEMPERATURE_GRADIENT))
        return TEMPERATURE_GRADIENT;
    if (sections->of[interface->line.patch].offset * sections->of[interface->other].offset > 0)
        return OFFSET;
    return layups[0] && layups[1] && stacked_alike(layups[0], layups[1]) ? STACKING : CAUSES;
}

static rm_status_t list_findings(const findings_t *findings, solution_t *solution) {
    static const char *const effects[CAUSES] = {
        [PRESSURE] = "the pressure pushes them to opposite sides",
        [TEMPERATURE_GRADIENT] = "the temperature gradient heats opposite faces of them",
        [STACKING] = "the laminate or section of one is turned over against the other's",
        [OFFSET] = "their offsets put their sections on opposite sides"};
    for (int i = 0; i < min_int(findings->count, MOST_LISTED); i++) {
        const finding_t *found = &findings->items[i];
        TRY(warnings_add(&solution->pool, &solution->warnings, WARNING_OPPOSITE_NORMALS,
                         "patches %d and %d are joined at " PLACE
                         ", but face opposite ways, so %s; call rm_geometry_orient_normals",
                         found->number[0], found->number[1], XYZ(found->x), effects[found->detail]));
    }
    return warn_of_the_rest(&solution->pool, &solution->warnings, WARNING_OPPOSITE_NORMALS, findings);
}

rm_status_t warn_of_opposite_normals(const loads_t *loads, solution_t *solution) {
    const model_t *model = solution->space->model;
    if (model->opposed.count == 0)
        return RM_OK;
    SCRATCH(scratch);
    interface_samples_t samples;
    findings_t findings = {0};
    TRY(place_samples(&scratch, model, &model->opposed, &samples));
    TRY(sample_loads(model, loads, &samples));
    for (int c = 0; c < model->opposed.count; c++) {
        const interface_t *interface = &model->interfaces.items[model->opposed.items[c]];
        const cause_t cause = find_cause(&solution->sections, &samples, interface, c);
        const double *x = samples.oriented_points[samples.pairs[c][POINTS_PER_INTERFACE / 2][0]].x;
        if (cause != CAUSES)
            PUSH(&scratch, findings,
                 (finding_t){.patch = {interface->line.patch, interface->other},
                             .x = {x[0], x[1], x[2]},
                             .detail = (int)cause});
    }
    findings_merge(model, &findings);
    return list_findings(&findings, solution);
}
