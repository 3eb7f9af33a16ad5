#include "levelset/saye_subdivide.h"

#include <string.h>

enum { FINE_DEPTH = 3, MOST_DEPTH = 5 };

/* Keeps the bounds that pass through the part. Returns false if nothing is left to integrate. */
static bool prune(const integral_t *integral, cell_part_t *part) {
    const int degree = integral->trace->degree, size = cube_size(degree);
    bool has_target = integral->target == WHOLE_SURFACE;
    int kept = 0;
    for (int poly = 0; poly < part->count; poly++) {
        double range[2];
        cube_range(degree, part->coefficients + poly * size, range);
        if (range[0] > 0 || (poly == 0 && range[1] <= 0))
            return false;
        const bool is_target = poly > 0 && part->which[poly] == integral->target + 1;
        if (range[1] <= 0 || (poly > 0 && !is_target && integral->cell->bounds[part->which[poly] - 1] < BOX_FACES))
            continue;
        has_target |= is_target;
        memmove(part->coefficients + kept * size, part->coefficients + poly * size, (size_t)size * sizeof(double));
        part->which[kept++] = part->which[poly];
    }
    part->count = kept;
    return has_target;
}

/* The axis along which phi is steepest throughout. Returns its least slope there over the greatest anywhere. */
static double choose_height(const integral_t *integral, cell_part_t *part) {
    double best = -HUGE_VAL, steepest = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double length = integral->trace->h[axis] * part->side[axis];
        double range[2];
        cube_slope_range(integral->trace->degree, part->coefficients, axis, range);
        steepest = greater(steepest, greater(-range[0], range[1]) / length);
        if (greater(range[0], -range[1]) / length > best) {
            best = greater(range[0], -range[1]) / length;
            part->height = axis;
        }
    }
    return best / steepest;
}

static void corner_gradient(const integral_t *integral, const cell_part_t *part, int poly, int corner,
                            double gradient[3]) {
    const int degree = integral->trace->degree;
    const double *at = part->coefficients + poly * cube_size(degree);
    for (int k = 0; k < 3; k++)
        at += (corner >> k & 1) * degree * cube_stride(degree, k);
    for (int k = 0; k < 3; k++)
        gradient[k] = corner >> k & 1 ? at[0] - at[-cube_stride(degree, k)] : at[cube_stride(degree, k)] - at[0];
}

static bool crosses_face(const integral_t *integral, const cell_part_t *part, int top) {
    const int degree = integral->trace->degree, stride = cube_stride(degree, part->height);
    bool signs[2] = {false, false};
    for (int i = 0; i < cube_size(degree); i++)
        if (i / stride % (degree + 1) == top * degree)
            signs[part->coefficients[i] > 0] = true;
    return signs[0] && signs[1];
}

/* How steadily a curve on the surface advances along each axis, up to 1, judged at the part's corners. The curve
 * lies on a bound, or if that is 0 on the floor or the roof. Lowers the scores to it. */
static void score_curve(const integral_t *integral, const cell_part_t *part, int bound, int top, double scores[3]) {
    box_t tangents = box_empty();
    for (int corner = 0; corner < 8; corner++) {
        double n[3], across[3] = {0};
        if (bound == 0 && (corner >> part->height & 1) != top)
            continue;
        across[part->height] = 1;
        corner_gradient(integral, part, 0, corner, n);
        if (bound > 0)
            corner_gradient(integral, part, bound, corner, across);
        const double size = norm(n) * norm(across);
        cross(n, across, across);
        across[part->height] = 0;
        if (normalise(across) < 1e-9 * size)
            vec_scale(0, across, across);
        box_include(&tangents, across);
    }
    for (int k = 0; k < 3; k++) {
        /* A curve that does not advance at all is just a stop in the sweep of an area. */
        const bool level = (integral->target == WHOLE_SURFACE || norm(tangents.low) + norm(tangents.high) == 0) &&
                           greater(-tangents.low[k], tangents.high[k]) < 1e-6;
        scores[k] = lesser(scores[k], level ? 0.5 : greater(tangents.low[k], -tangents.high[k]));
    }
}

static double choose_outer(const integral_t *integral, cell_part_t *part) {
    double scores[3] = {1, 1, 1};
    for (int top = 0; top < 2 && integral->target == WHOLE_SURFACE; top++)
        if (crosses_face(integral, part, top))
            score_curve(integral, part, 0, top, scores);
    for (int poly = 1; poly < part->count; poly++)
        if (integral->target == WHOLE_SURFACE || part->which[poly] == integral->target + 1)
            score_curve(integral, part, poly, 0, scores);
    const int a = (part->height + 1) % 3, b = (part->height + 2) % 3;
    part->outer = scores[a] >= scores[b] ? a : b;
    part->inner = a + b - part->outer;
    return scores[part->outer];
}

static rm_status_t integrate_part(const integral_t *integral, cell_part_t *part, int depth);

/* Halves it along every axis but `kept`, which may be -1. */
static rm_status_t subdivide(const integral_t *integral, const cell_part_t *part, int kept, int depth) {
    const int degree = integral->trace->degree;
    for (int corner = 0; corner < 8; corner++) {
        if (kept >= 0 && corner >> kept & 1)
            continue;
        SCRATCH(scratch);
        cell_part_t child = *part;
        COPY(&scratch, child.coefficients, part->coefficients, part->count * cube_size(degree));
        for (int k = 0; k < 3; k++) {
            child.side[k] /= k == kept ? 1 : 2;
            child.low[k] += (corner >> k & 1) * child.side[k];
            for (int poly = 0; poly < part->count && k != kept; poly++)
                cube_halve(degree, k, corner >> k & 1, child.coefficients + poly * cube_size(degree));
        }
        TRY(integrate_part(integral, &child, depth + 1));
    }
    return RM_OK;
}

static rm_status_t integrate_part(const integral_t *integral, cell_part_t *part, int depth) {
    if (!prune(integral, part))
        return RM_OK;
    if (!(choose_height(integral, part) > (depth < FINE_DEPTH ? 0.25 : 0.01))) {
        double x[3];
        grid_global(integral->trace, integral->cell, part->low, x);
        CHECK(depth < MOST_DEPTH, RM_ERROR_GEOMETRY, TOO_FINE, XYZ(x), grid_spacing(integral->trace));
        return subdivide(integral, part, -1, depth);
    }
    if (choose_outer(integral, part) < 0.3 && depth < (integral->target == WHOLE_SURFACE ? FINE_DEPTH : MOST_DEPTH))
        return subdivide(integral, part, part->height, depth);
    return integrate_cell_part(integral, part);
}

rm_status_t integrate_cell(const integral_t *integral) {
    SCRATCH(scratch);
    cell_part_t part = {.side = {1, 1, 1}, .count = integral->cell->bound_count + 1};
    for (int poly = 0; poly < part.count; poly++)
        part.which[poly] = poly;
    COPY(&scratch, part.coefficients, integral->cell->coefficients,
         part.count * cube_size(integral->trace->degree));
    return integrate_part(integral, &part, 0);
}
