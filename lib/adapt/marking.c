/* Every knot that removes more error for each node that it adds than a threshold is taken. The threshold is the
 * highest with which the expected error reaches the goal, and is found by bisection. */
#include "adapt/marking.h"

#include "adapt/span_errors.h"
#include "base/sort.h"

/* Of one span in one step. A prediction further ahead than this is not worth its knots. */
enum { MOST_PARTS = 6 };
/* The parts of a span shrink towards a boundary layer or a singularity by this power of the distance. */
static const double GRADING_POWER = 1.6;
/* A shear layer's knot lies this many of its widths from the edge. The function that it adds is then all but the
 * layer's exponential, and leaves about this share of its error. */
static const double LAYER_KNOT_DEPTH = 7;
static const double LAYER_ERROR_LEFT = 0.1;
/* That knot is left out unless the next one is this many times as far from the edge. */
static const double LAYER_KNOT_CLEARANCE = 1.5;
/* Of the range. A shorter span is not split, as its knots would lose their digits. */
static const double SHORTEST_SPLIT_SPAN = 1e-7;
/* The threshold is sought between these multiples of the goal, to within 1%. */
static const double LEAST_THRESHOLD = 1e-12;
static const double GREATEST_THRESHOLD = 1e12;
enum { BISECTIONS = 13 };
/* The cells of a level set fall differently on each grid, so a smaller step than this may gain nothing. */
static const double LEAST_CELL_GROWTH = 1.15;

/* What is done to one span. */
typedef struct {
    int parts;
    bool layer_knot[2];
} split_t;

static double error_after(const span_error_t *span, int parts) {
    return span->error * pow(parts, -span->rate);
}

static split_t choose_split(const span_error_t *span, double threshold) {
    const double least_gain = threshold * span->cost;
    split_t split = {.parts = (int)clamp(ceil(span->least_parts), 1, MOST_PARTS)};
    while (split.parts < MOST_PARTS &&
           error_after(span, split.parts) - error_after(span, split.parts + 1) > least_gain)
        split.parts++;
    for (int end = 0; end < 2; end++)
        split.layer_knot[end] = span->layer[end] > least_gain;
    return split;
}

static double expected_error(const span_errors_t *errors, double threshold) {
    double error = 0;
    for (int i = 0; i < errors->count; i++) {
        const span_error_t *span = &errors->spans[i];
        if (span->leader != i)
            continue;
        const split_t split = choose_split(span, threshold);
        error += error_after(span, split.parts);
        for (int end = 0; end < 2; end++)
            error += span->layer[end] * (split.layer_knot[end] ? LAYER_ERROR_LEFT : 1);
    }
    return error;
}

static int new_knots(const span_errors_t *errors, index_range_t spans, double threshold) {
    int knots = 0;
    for (int i = spans.first; i < spans.end; i++) {
        const split_t split = choose_split(&errors->spans[errors->spans[i].leader], threshold);
        knots += split.parts - 1;
        for (int end = 0; end < 2; end++)
            if (split.layer_knot[end])
                knots++;
    }
    return knots;
}

static double expected_nodes(const span_errors_t *errors, double threshold) {
    double nodes = 0;
    for (int k = 0; k < errors->space->model->patch_count; k++) {
        const mesh_t *mesh = &errors->space->meshes[k];
        if (!mesh_is_parametric(mesh))
            continue;
        const basis_t *basis = mesh_surface(mesh)->basis;
        nodes += (double)(basis[0].size + new_knots(errors, errors->of[k][0], threshold)) *
                 (basis[1].size + new_knots(errors, errors->of[k][1], threshold));
    }
    return nodes;
}

/* Returns the highest threshold that reaches the goal, or else the lowest that keeps within the growth. The knots
 * that short waves require are not limited by it. */
static double choose_threshold(const span_errors_t *errors, refinement_goal_t goal) {
    double nodes = 0;
    for (int k = 0; k < errors->space->model->patch_count; k++)
        if (mesh_is_parametric(&errors->space->meshes[k]))
            nodes += dof_map_size(&errors->space->meshes[k].functions);
    double low = LEAST_THRESHOLD * goal.error;
    double high = GREATEST_THRESHOLD * goal.error;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(low * high);
        if (expected_error(errors, middle) < goal.error ||
            expected_nodes(errors, middle) > goal.most_growth * nodes)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* Returns the fraction of the span at which the part with this number starts. */
static double part_start(const span_error_t *span, int part, int parts) {
    const double even = (double)part / parts;
    if (span->graded[0] == span->graded[1])
        return even;
    return span->graded[0] ? pow(even, GRADING_POWER) : 1 - pow(1 - even, GRADING_POWER);
}

/* `ends` are those of a span that follows the leader, in the leader's direction. */
static rm_status_t add_knots(pool_t *pool, const span_error_t *leader, double threshold, const double ends[2],
                             double_list_t *knots) {
    const split_t split = choose_split(leader, threshold);
    for (int part = 1; part < split.parts; part++)
        PUSH(pool, *knots, lerp(ends, part_start(leader, part, split.parts)));
    const double depth = LAYER_KNOT_DEPTH * leader->layer_width;
    const double end_parts[2] = {part_start(leader, 1, split.parts),
                                 1 - part_start(leader, split.parts - 1, split.parts)};
    for (int end = 0; end < 2; end++)
        if (split.layer_knot[end] && LAYER_KNOT_CLEARANCE * depth < end_parts[end])
            PUSH(pool, *knots, lerp(ends, end == 0 ? depth : 1 - depth));
    return RM_OK;
}

/* The knots that were given more than once stay so. */
static rm_status_t keep_repeats(pool_t *pool, const knot_options_t *before, double_list_t *knots) {
    for (int i = 1; i < before->given_count; i++)
        if (before->given[i] == before->given[i - 1])
            PUSH(pool, *knots, before->given[i]);
    return RM_OK;
}

static rm_status_t refine_knots(pool_t *pool, const span_errors_t *errors, const mesh_t *mesh, int d,
                                double threshold, knot_options_t *along) {
    const basis_t *basis = &mesh_surface(mesh)->basis[d];
    double_list_t knots = {0};
    for (int i = 0; i < basis->spans; i++) {
        const span_error_t *span = &errors->spans[errors->of[mesh->patch][d].first + i];
        const double *breaks = basis->breaks + i;
        const double ends[2] = {breaks[span->mirrored ? 1 : 0], breaks[span->mirrored ? 0 : 1]};
        PUSH(pool, knots, breaks[0]);
        if (knot_span_width(basis, i) > SHORTEST_SPLIT_SPAN * basis_range(basis))
            TRY(add_knots(pool, &errors->spans[span->leader], threshold, ends, &knots));
    }
    TRY(keep_repeats(pool, along, &knots));
    sort_doubles(knots.items, knots.count);
    *along = (knot_options_t){.elements = 1, .given = knots.items, .given_count = knots.count};
    return RM_OK;
}

/* A background grid can only be refined as a whole. Its nodes grow with the square of the cells across it. */
static void refine_cells(const indicator_t *indicator, const mesh_t *mesh, double reduction, double most_growth,
                         patch_mesh_options_t *options) {
    double factor = lesser(pow(greater(reduction, 1), 1 / expected_rate(mesh->degree)), sqrt(most_growth));
    for (int e = 0; e < mesh_elements(mesh); e++)
        factor = greater(factor, lesser(indicator->of[mesh->patch][e].least_parts[0], sqrt(most_growth)));
    if (factor > 1)
        options->along[0].elements =
            (int)lesser(ceil(greater(factor, LEAST_CELL_GROWTH) * options->along[0].elements), RM_MAX_ELEMENTS);
}

/* The level sets and the other patches each reduce their own error by the same factor. */
rm_status_t refine_mesh(pool_t *pool, const indicator_t *indicator, refinement_goal_t goal,
                        mesh_options_t *options) {
    const space_t *space = indicator->space;
    const double reduction = indicator_sum(indicator) / goal.error;
    SCRATCH(scratch);
    span_errors_t errors;
    TRY(span_errors_create(&scratch, indicator, &errors));
    refinement_goal_t knot_goal = goal;
    for (int k = 0; k < space->model->patch_count; k++)
        if (!mesh_is_parametric(&space->meshes[k]) && reduction > 0)
            knot_goal.error -= indicator_patch_sum(indicator, k) / reduction;
    const double threshold = knot_goal.error > 0 ? choose_threshold(&errors, knot_goal) : HUGE_VAL;

    TRY(mesh_options_copy(pool, &space->options, options));
    for (int k = 0; k < options->patch_count; k++) {
        const mesh_t *mesh = &space->meshes[k];
        if (!mesh_is_parametric(mesh)) {
            refine_cells(indicator, mesh, reduction, goal.most_growth, &options->meshes[k]);
            continue;
        }
        for (int d = 0; d < 2; d++)
            TRY(refine_knots(pool, &errors, mesh, d, threshold, &options->meshes[k].along[d]));
    }
    return RM_OK;
}
