/* Samples a patch's thickness on a grid, and its turning along three lines. */
#include "adapt/patch_measures.h"

#include "adapt/tuning.h"
#include "model/locate.h"

/* Fractions of the patch, off its edges, where a callback may be undefined or the surface have a pole. */
static const double THICKNESS_PROBES[] = {0.02, 0.26, 0.5, 0.74, 0.98};
static const double TURNING_LINES[] = {0.05, 0.5, 0.95};
enum {
    ROW = sizeof THICKNESS_PROBES / sizeof *THICKNESS_PROBES,
    LINES = sizeof TURNING_LINES / sizeof *TURNING_LINES
};
/* Along a line: for each of the geometry's knot spans, and for a map, which has none to tell how much it winds. */
enum { STEPS_PER_SPAN = 6, MOST_STEPS = 128 };

/* Writes the points of the grid that are kept, and one more in case there are none. Returns their count. */
static int thickness_probes(const model_t *model, int index, oriented_point_t points[ROW * ROW + 1]) {
    const patch_t *patch = &model->patches[index];
    const rect_t rectangle = patch_rectangle(patch);
    patch_location_t on_patch = location_in_component(model, index, 0);
    int count = 0;
    if (tuning_for(patch)->probes_boundary)
        points[count++] = location_oriented_point(model, &on_patch);
    for (int j = 0; j < ROW; j++)
        for (int i = 0; i < ROW; i++) {
            const double param[2] = {lerp(rectangle.range[0], THICKNESS_PROBES[i]),
                                     lerp(rectangle.range[1], THICKNESS_PROBES[j])};
            on_patch.location = surface_location(&patch->exact, param);
            if (patch_keeps(patch, param))
                points[count++] = location_oriented_point(model, &on_patch);
        }
    return count;
}

rm_status_t patch_least_thickness(const problem_t *problem, int patch, double *least) {
    const section_assignment_t *section = &problem->sections[patch];
    if (section->layup || !section->thickness.fn) {
        *least = section->layup ? section->layup->thickness : section->thickness.value[0];
        return RM_OK;
    }
    *least = box_size(&problem->model->patches[patch].box);
    if (patch_component_count(&problem->model->patches[patch]) == 0)
        return RM_OK;
    oriented_point_t points[ROW * ROW + 1];
    double values[ROW * ROW + 1];
    const int count = thickness_probes(problem->model, patch, points);
    TRY(source_eval(&section->thickness, "thickness", 1, false, count, points, values));
    for (int i = 0; i < count; i++)
        if (values[i] > 0)
            *least = lesser(*least, values[i]);
    return RM_OK;
}

static double turning_along(const patch_t *patch, const patch_curve_t *line) {
    const int steps =
        patch->map.fn ? MOST_STEPS : min_int(STEPS_PER_SPAN * patch->exact.basis[line->along].spans, MOST_STEPS);
    oriented_point_t before = {0};
    double angle = 0;
    for (int i = 0; i <= steps; i++) {
        const location_t location = line_location(&patch->exact, line, lerp(line->range, (double)i / steps));
        oriented_point_t point;
        line_oriented_point(&patch->exact, line, &location, &point);
        if (i > 0)
            angle += greater(distance(before.tangent, point.tangent), distance(before.normal, point.normal));
        before = point;
    }
    return angle;
}

double patch_turning(const patch_t *patch, int d) {
    const rect_t rectangle = patch_rectangle(patch);
    patch_curve_t line = patch_side(patch, 0, d == 0 ? RM_SIDE_S_MIN : RM_SIDE_R_MIN);
    for (int end = 0; end < 2; end++)
        line.range[end] = rectangle.range[d][end];
    double most = 0;
    for (int k = 0; k < LINES; k++) {
        line.level = lerp(rectangle.range[1 - d], TURNING_LINES[k]);
        most = greater(most, turning_along(patch, &line));
    }
    return most;
}
