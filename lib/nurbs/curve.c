/* NURBS curves: evaluation, and changes of basis. */
#include "nurbs/curve.h"

#include "base/assert.h"
#include "base/sort.h"
#include "nurbs/refine.h"

#include <string.h>

rm_status_t nurbs_curve_create(pool_t *pool, int degree, int size, const double *knots, nurbs_curve_t *curve) {
    *curve = (nurbs_curve_t){0};
    TRY(basis_create(pool, degree, size, knots, &curve->basis));
    NEW(pool, curve->points, size);
    return RM_OK;
}

rm_status_t nurbs_curve_line(pool_t *pool, const double from[3], const double to[3], nurbs_curve_t *curve) {
    TRY(nurbs_curve_create(pool, 1, 2, (const double[4]){0, 0, 1, 1}, curve));
    nurbs_curve_set_point(curve, 0, from, 1);
    nurbs_curve_set_point(curve, 1, to, 1);
    return RM_OK;
}

void nurbs_curve_set_point(nurbs_curve_t *curve, int index, const double x[3], double weight) {
    vec_scale(weight, x, curve->points[index]);
    curve->points[index][WEIGHT] = weight;
}

void nurbs_curve_control_point(const nurbs_curve_t *curve, int index, double x[3]) {
    for (int k = 0; k < 3; k++)
        x[k] = curve->points[index][k] / curve->points[index][WEIGHT];
}

box_t nurbs_curve_box(const nurbs_curve_t *curve) {
    box_t box = box_empty();
    for (int i = 0; i < curve->basis.size; i++) {
        double x[3];
        nurbs_curve_control_point(curve, i, x);
        box_include(&box, x);
    }
    return box;
}

/* x = (w x) / w, and x' = ((w x)' - x w') / w. */
double nurbs_curve_eval(const nurbs_curve_t *curve, double t, double x[3], double derivative[3]) {
    basis_values_t values;
    basis_eval(&curve->basis, basis_span(&curve->basis, t), t, 1, &values);
    double point[HOMOGENEOUS] = {0};
    double slope[HOMOGENEOUS] = {0};
    for (int i = 0; i <= curve->basis.degree; i++)
        for (int c = 0; c < HOMOGENEOUS; c++) {
            point[c] += values.d[i][0] * curve->points[values.first + i][c];
            slope[c] += values.d[i][1] * curve->points[values.first + i][c];
        }
    const double inverse = 1 / point[WEIGHT];
    for (int k = 0; k < 3; k++) {
        x[k] = inverse * point[k];
        derivative[k] = inverse * (slope[k] - slope[WEIGHT] * x[k]);
    }
    return point[WEIGHT];
}

static void reverse_and_negate(double *values, int count) {
    reverse_items(values, count, sizeof *values);
    for (int i = 0; i < count; i++)
        values[i] = -values[i];
}

void nurbs_curve_reverse(nurbs_curve_t *curve) {
    basis_t *basis = &curve->basis;
    reverse_items(curve->points, basis->size, sizeof *curve->points);
    reverse_and_negate(basis->knots, basis->size + basis->degree + 1);
    reverse_and_negate(basis->breaks, basis->spans + 1);
    reverse_items(basis->first, basis->spans, sizeof *basis->first);
    for (int i = 0; i < basis->spans; i++)
        basis->first[i] = basis->size - 1 - basis->degree - basis->first[i];
}

rm_status_t nurbs_curve_refine(pool_t *pool, const nurbs_curve_t *curve, const basis_t *finer,
                               nurbs_curve_t *refined) {
    nurbs_curve_t result = {.basis = *finer};
    NEW(pool, result.points, finer->size);
    TRY(refine_polygon(&curve->basis, (const double *)curve->points, finer, (double *)result.points));
    *refined = result;
    return RM_OK;
}

rm_status_t nurbs_curve_restrict(pool_t *pool, const nurbs_curve_t *curve, const double range[2],
                                 nurbs_curve_t *part) {
    basis_t clamped;
    TRY(basis_clamped(pool, &curve->basis, range, curve->basis.degree, &clamped));
    return nurbs_curve_refine(pool, curve, &clamped, part);
}

rm_status_t nurbs_curve_elevate(pool_t *pool, const nurbs_curve_t *curve, int degree, nurbs_curve_t *elevated) {
    const double range[2] = {basis_start(&curve->basis), basis_end(&curve->basis)};
    basis_t higher;
    TRY(basis_clamped(pool, &curve->basis, range, degree, &higher));
    return nurbs_curve_refine(pool, curve, &higher, elevated);
}

/* With every knot degree + 1 times, each span has control points of its own. */
rm_status_t nurbs_curve_to_beziers(pool_t *pool, const nurbs_curve_t *curve, beziers_t *beziers) {
    const basis_t *basis = &curve->basis;
    const int order = basis->degree + 1;
    ASSERT(basis->degree <= RM_MAX_DEGREE);
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++)
        repeats[i] = order;
    basis_t discontinuous;
    TRY(basis_from_breaks(&scratch, basis->degree, basis->spans, basis->breaks, repeats, &discontinuous));
    nurbs_curve_t spans;
    TRY(nurbs_curve_refine(&scratch, curve, &discontinuous, &spans));
    for (int span = 0; span < basis->spans; span++) {
        bezier_t bezier = {.degree = basis->degree};
        memcpy(bezier.points, spans.points + span * order, (size_t)order * sizeof *spans.points);
        PUSH(pool, *beziers, bezier);
    }
    return RM_OK;
}
