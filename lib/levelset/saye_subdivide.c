/* The recursion of Saye's quadrature: pruning, the choice of the height direction and outer axis, and subdivision.
 */
#include "levelset/saye_subdivide.h"

#include "base/assert.h"
#include "levelset/saye_quadrature.h"

#include <string.h>

/* Levels of subdivision, each of up to 8 parts. The first few serve accuracy. The rest serve only to find a height
 * direction at all, and for boundaries, which have few parts. */
enum { ACCURACY_DEPTH = 3, MOST_DEPTH = 5 };

/* The least slope of phi along the height direction, over its greatest along any axis. The first keeps the height
 * function smooth enough for a Gauss rule, and the second only keeps it single-valued. */
static const double GOOD_STEEPNESS = 0.25;
static const double LEAST_STEEPNESS = 0.01;

/* A curve's advance is the least cosine between its projection on the base and an axis. Below this on the outer
 * axis it nearly touches a line, where the ends of the intervals go as a square root. */
static const double GOOD_ADVANCE = 0.3;
/* A curve whose cosines are all below this runs along a line, but for rounding. */
static const double NO_ADVANCE = 1e-6;
/* Such a curve is just a breakpoint of the outer integral. It scores as good, but below one that crosses the lines.
 */
static const double BREAKPOINT_SCORE = 0.5;
/* The sine below which two gradients are parallel but for rounding, and give a curve no tangent. */
static const double PARALLEL_GRADIENTS = 1e-9;

/* Bit k of a corner's number tells its end along axis k. */
enum { CORNERS = 8 };

static int corner_end(int corner, int axis) {
    return (corner >> axis) & 1;
}

/* A face of the box trims only a hair off its cells, so it counts only where it is the target. */
static bool is_idle_face(const integral_t *integral, const cell_part_t *part, int polynomial) {
    const int bound = integral->cell->bounds[part->in_cell[polynomial] - FIRST_BOUND_POLYNOMIAL];
    return bound < BOX_FACES && !is_target_bound(integral, part, polynomial);
}

/* Keeps the bounds that pass through the part. Returns false if nothing is left to integrate. */
static bool prune(const integral_t *integral, cell_part_t *part) {
    const int degree = integral->grid->degree;
    double range[2];
    cube_range(degree, part->coefficients, range);
    if (range[0] > 0 || range[1] <= 0)
        return false;
    bool has_target = integral->target == WHOLE_SURFACE;
    int kept = FIRST_BOUND_POLYNOMIAL;
    for (int p = FIRST_BOUND_POLYNOMIAL; p < part->count; p++) {
        const double *psi = part_polynomial(part, degree, p);
        cube_range(degree, psi, range);
        if (range[0] > 0)
            return false;
        if (range[1] <= 0 || is_idle_face(integral, part, p))
            continue;
        if (is_target_bound(integral, part, p))
            has_target = true;
        memmove(part_polynomial(part, degree, kept), psi, (size_t)cube_size(degree) * sizeof *psi);
        part->in_cell[kept++] = part->in_cell[p];
    }
    part->count = kept;
    return has_target;
}

/* Chooses the axis along which phi is steepest throughout, and returns that steepness. It is not above 0 if phi may
 * fail to be monotone along every axis. */
static double choose_height_direction(const integral_t *integral, cell_part_t *part) {
    double best = -HUGE_VAL;
    double steepest = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double length = integral->grid->h[axis] * part->side[axis];
        double range[2];
        cube_slope_range(integral->grid->degree, part->coefficients, axis, range);
        const double least_slope = greater(range[0], -range[1]) / length;
        const double greatest_slope = greater(-range[0], range[1]) / length;
        steepest = greater(steepest, greatest_slope);
        if (least_slope > best) {
            best = least_slope;
            part->height = axis;
        }
    }
    return best / steepest;
}

/* Writes a polynomial's gradient on the unit cube at a corner, over its degree. */
static void corner_gradient(int degree, const double *coefficients, int corner, double gradient[3]) {
    const double *at = coefficients;
    for (int k = 0; k < 3; k++)
        at += corner_end(corner, k) * degree * cube_stride(degree, k);
    for (int k = 0; k < 3; k++) {
        const int stride = cube_stride(degree, k);
        gradient[k] = corner_end(corner, k) == 1 ? at[0] - at[-stride] : at[stride] - at[0];
    }
}

/* Tells whether phi may change sign on the face at this end of the height direction. */
static bool crosses_face(const cell_part_t *part, int degree, int end) {
    const double *face = part->coefficients + end * degree * cube_stride(degree, part->height);
    const int stride_i = cube_stride(degree, (part->height + 1) % 3);
    const int stride_j = cube_stride(degree, (part->height + 2) % 3);
    const bool first_positive = face[0] > 0;
    for (int j = 0; j <= degree; j++)
        for (int i = 0; i <= degree; i++)
            if ((face[i * stride_i + j * stride_j] > 0) != first_positive)
                return true;
    return false;
}

/* Takes the curve in which the surface meets another, whose normal at a corner is given. Adds to `tangents` the
 * unit tangent of its projection on the base, or 0 if it has none. */
static void include_tangent(const cell_part_t *part, int degree, int corner, const double other_normal[3],
                            box_t *tangents) {
    double normal[3], tangent[3];
    corner_gradient(degree, part->coefficients, corner, normal);
    cross(normal, other_normal, tangent);
    tangent[part->height] = 0;
    const double length = normalise(tangent);
    if (length < PARALLEL_GRADIENTS * (norm(normal) * norm(other_normal)))
        vec_scale(0, tangent, tangent);
    box_include(tangents, tangent);
}

/* Returns the range of tangents of the curve in which the surface leaves through a face, judged at its corners. */
static box_t face_curve_tangents(const cell_part_t *part, int degree, int end) {
    double face_normal[3] = {0};
    face_normal[part->height] = 1;
    box_t tangents = box_empty();
    for (int corner = 0; corner < CORNERS; corner++)
        if (corner_end(corner, part->height) == end)
            include_tangent(part, degree, corner, face_normal, &tangents);
    return tangents;
}

/* Returns the range of tangents of the boundary on a bound, judged at the part's corners. */
static box_t bound_curve_tangents(const cell_part_t *part, int degree, int polynomial) {
    box_t tangents = box_empty();
    for (int corner = 0; corner < CORNERS; corner++) {
        double outwards[3];
        corner_gradient(degree, part_polynomial(part, degree, polynomial), corner, outwards);
        include_tangent(part, degree, corner, outwards, &tangents);
    }
    return tangents;
}

/* Lowers the score of each axis to the advance along it of a curve with these tangents. */
static void score_curve(const integral_t *integral, box_t tangents, double scores[3]) {
    /* A boundary that is integrated must advance, unless it has no tangent at all. */
    const bool has_tangent = norm(tangents.low) + norm(tangents.high) != 0;
    const bool may_be_breakpoint = integral->target == WHOLE_SURFACE || !has_tangent;
    for (int k = 0; k < 3; k++) {
        const double least_advance = greater(tangents.low[k], -tangents.high[k]);
        const double greatest_advance = greater(-tangents.low[k], tangents.high[k]);
        const bool is_breakpoint = may_be_breakpoint && greatest_advance < NO_ADVANCE;
        scores[k] = lesser(scores[k], is_breakpoint ? BREAKPOINT_SCORE : least_advance);
    }
}

/* Chooses as outer axis the one along which the curves that end the intervals advance best. Returns its score. */
static double choose_outer_axis(const integral_t *integral, cell_part_t *part) {
    const int degree = integral->grid->degree;
    const bool whole_surface = integral->target == WHOLE_SURFACE;
    double scores[3] = {1, 1, 1};
    for (int end = 0; end < 2; end++)
        if (whole_surface && crosses_face(part, degree, end))
            score_curve(integral, face_curve_tangents(part, degree, end), scores);
    for (int p = FIRST_BOUND_POLYNOMIAL; p < part->count; p++)
        if (whole_surface || is_target_bound(integral, part, p))
            score_curve(integral, bound_curve_tangents(part, degree, p), scores);
    const int a = (part->height + 1) % 3;
    const int b = (part->height + 2) % 3;
    part->outer = scores[a] >= scores[b] ? a : b;
    part->inner = part->outer == a ? b : a;
    return scores[part->outer];
}

/* Restricts the part to its half at one end of an axis. */
static void halve_part(cell_part_t *part, int degree, int axis, int end) {
    part->side[axis] /= 2;
    part->low[axis] += end * part->side[axis];
    for (int p = 0; p < part->count; p++)
        cube_halve(degree, axis, end, part_polynomial(part, degree, p));
}

static rm_status_t integrate_part(const integral_t *integral, cell_part_t *part, int depth);

/* Halves the part along every axis but `whole_axis`, which may be NO_AXIS, and integrates each child. */
static rm_status_t subdivide(const integral_t *integral, const cell_part_t *part, int whole_axis, int depth) {
    const int degree = integral->grid->degree;
    for (int corner = 0; corner < CORNERS; corner++) {
        if (whole_axis != NO_AXIS && corner_end(corner, whole_axis) == 1)
            continue;
        SCRATCH(scratch);
        cell_part_t child = *part;
        COPY(&scratch, child.coefficients, part->coefficients, part->count * cube_size(degree));
        for (int k = 0; k < 3; k++)
            if (k != whole_axis)
                halve_part(&child, degree, k, corner_end(corner, k));
        TRY(integrate_part(integral, &child, depth + 1));
    }
    return RM_OK;
}

static rm_status_t integrate_part(const integral_t *integral, cell_part_t *part, int depth) {
    if (!prune(integral, part))
        return RM_OK;
    const double steepness = choose_height_direction(integral, part);
    const bool steep_enough = steepness > (depth < ACCURACY_DEPTH ? GOOD_STEEPNESS : LEAST_STEEPNESS);
    if (!steep_enough) {
        double x[3];
        grid_global(integral->grid, integral->cell, part->low, x);
        CHECK(depth < MOST_DEPTH, RM_ERROR_GEOMETRY, TOO_FINE, XYZ(x), grid_spacing(integral->grid));
        return subdivide(integral, part, NO_AXIS, depth);
    }
    const double advance = choose_outer_axis(integral, part);
    const int deepest = integral->target == WHOLE_SURFACE ? ACCURACY_DEPTH : MOST_DEPTH;
    if (advance < GOOD_ADVANCE && depth < deepest)
        return subdivide(integral, part, part->height, depth);
    return integrate_cell_part(integral, part);
}

rm_status_t integrate_cell(const integral_t *integral) {
    const grid_cell_t *cell = integral->cell;
    ASSERT(integral->target >= WHOLE_SURFACE && integral->target < cell->bound_count);
    SCRATCH(scratch);
    cell_part_t part = {.side = {1, 1, 1}, .count = FIRST_BOUND_POLYNOMIAL + cell->bound_count};
    for (int p = 0; p < part.count; p++)
        part.in_cell[p] = p;
    COPY(&scratch, part.coefficients, cell->coefficients, part.count * cube_size(integral->grid->degree));
    return integrate_part(integral, &part, 0);
}
