/* Rational Bezier curves, by de Casteljau's algorithm on their homogeneous control points. */
#include "nurbs/bezier.h"

#include "base/assert.h"
#include "base/sort.h"
#include "base/vec.h"
#include "nurbs/curve_crossing.h"

#include <string.h>

bezier_t bezier_line(const double from[2], const double to[2]) {
    return (bezier_t){1, {{from[0], from[1], 0, 1}, {to[0], to[1], 0, 1}}};
}

/* Turns values at the parameters t, in place, into the coefficients of Newton's form. */
static void divide_differences(int degree, const double *t, double *values) {
    for (int level = 1; level <= degree; level++)
        for (int i = degree; i >= level; i--)
            values[i] = (values[i] - values[i - 1]) / (t[i] - t[i - level]);
}

/* Horner's scheme, p <- difference + (t - node) p, in Bernstein polynomials. Each step raises the degree by one. */
static void newton_to_bernstein(const double *t, const double *differences, int axis, bezier_t *curve) {
    const int degree = curve->degree;
    curve->points[0][axis] = differences[degree];
    for (int n = 1; n <= degree; n++) {
        const double node = t[degree - n];
        for (int i = n; i >= 0; i--) {
            const double earlier = i > 0 ? curve->points[i - 1][axis] : 0;
            const double product = (i * (1 - node) * earlier - (n - i) * node * curve->points[i][axis]) / n;
            curve->points[i][axis] = differences[degree - n] + product;
        }
    }
}

bezier_t bezier_through(int degree, const double *t, const double (*points)[2]) {
    ASSERT(degree >= 1 && degree <= RM_MAX_DEGREE);
    bezier_t curve = {.degree = degree};
    for (int d = 0; d < 2; d++) {
        double differences[RM_MAX_DEGREE + 1] = {0};
        for (int i = 0; i <= degree; i++)
            differences[i] = points[i][d];
        divide_differences(degree, t, differences);
        newton_to_bernstein(t, differences, d, &curve);
        /* The ends are exact, so that neighbours meet. */
        curve.points[0][d] = points[0][d];
        curve.points[degree][d] = points[degree][d];
    }
    for (int i = 0; i <= degree; i++)
        curve.points[i][WEIGHT] = 1;
    return curve;
}

/* Dividing the weights by a geometric progression only changes the parameter. */
void bezier_standardise(bezier_t *curve) {
    const double first = curve->points[0][WEIGHT];
    const double last = curve->points[curve->degree][WEIGHT];
    for (int i = 0; i <= curve->degree; i++) {
        const double scale = i == curve->degree ? last : first * pow(last / first, (double)i / curve->degree);
        for (int c = 0; c < HOMOGENEOUS; c++)
            curve->points[i][c] /= scale;
    }
}

void bezier_reverse(bezier_t *curve) {
    reverse_items(curve->points, curve->degree + 1, sizeof *curve->points);
}

/* One level of de Casteljau's algorithm: `count` points from count + 1. It may work in place. */
static inline void blend_neighbours(int count, double t, const double *from, double *to) {
    for (int i = 0; i < count; i++) {
        double blend[HOMOGENEOUS];
        for (int c = 0; c < HOMOGENEOUS; c++)
            blend[c] = (1 - t) * from[i * HOMOGENEOUS + c] + t * from[(i + 1) * HOMOGENEOUS + c];
        memcpy(to + i * HOMOGENEOUS, blend, sizeof blend);
    }
}

void bezier_split(const bezier_t *curve, double t, bezier_t *before, bezier_t *after) {
    bezier_t first = {.degree = curve->degree};
    bezier_t second = *curve;
    for (int level = 0; level <= curve->degree; level++) {
        memcpy(first.points[level], second.points[0], sizeof *first.points);
        blend_neighbours(curve->degree - level, t, (double *)second.points, (double *)second.points);
    }
    if (before)
        *before = first;
    if (after)
        *after = second;
}

bezier_t bezier_from_part(const bezier_part_t *part) {
    bezier_t curve = *part->curve;
    if (part->t[1] != 1)
        bezier_split(&curve, part->t[1], &curve, NULL);
    if (part->t[0] != 0)
        bezier_split(&curve, part->t[0] / part->t[1], NULL, &curve);
    bezier_standardise(&curve);
    return curve;
}

/* Runs de Casteljau's algorithm until `left` points remain. Returns them: in `work`, or the curve's own. */
static inline const double *reduce_to(const bezier_t *curve, double t, int left, double *work) {
    ASSERT(curve->degree + 1 >= left && curve->degree <= RM_MAX_DEGREE);
    const double *points = (const double *)curve->points;
    for (int count = curve->degree; count >= left; count--) {
        blend_neighbours(count, t, points, work);
        points = work;
    }
    return points;
}

static inline void evaluate(const bezier_t *curve, double t, int dimension, double *x) {
    double work[RM_MAX_DEGREE * HOMOGENEOUS];
    const double *point = reduce_to(curve, t, 1, work);
    for (int k = 0; k < dimension; k++)
        x[k] = point[k] / point[WEIGHT];
}

/* The last two points a and b of de Casteljau's algorithm give (w x)' = degree (b - a), and x' = ((w x)' - x w') /
 * w. */
static inline void differentiate(const bezier_t *curve, double t, int dimension, double *x, double *derivative) {
    double work[RM_MAX_DEGREE * HOMOGENEOUS];
    const double *a = reduce_to(curve, t, 2, work);
    const double *b = a + HOMOGENEOUS;
    const double weight = (1 - t) * a[WEIGHT] + t * b[WEIGHT];
    for (int k = 0; k < dimension; k++) {
        x[k] = ((1 - t) * a[k] + t * b[k]) / weight;
        derivative[k] = curve->degree * (b[k] - a[k] - x[k] * (b[WEIGHT] - a[WEIGHT])) / weight;
    }
}

void bezier_point(const bezier_t *curve, double t, double x[3]) {
    evaluate(curve, t, 3, x);
}

void bezier_derivative(const bezier_t *curve, double t, double x[3], double derivative[3]) {
    differentiate(curve, t, 3, x, derivative);
}

void bezier_eval(const bezier_t *curve, double t, double param[2]) {
    evaluate(curve, t, 2, param);
}

void bezier_slope(const bezier_t *curve, double t, double param[2], double slope[2]) {
    differentiate(curve, t, 2, param, slope);
}

static void plane_point(const void *curve, double t, double param[2]) {
    bezier_eval(curve, t, param);
}

double bezier_crossing(const bezier_part_t *part, int d, double level) {
    const curve_crossing_t crossing = {.curve = plane_point, .context = part->curve, .line = {d, level}};
    return curve_crossing(&crossing, part->t);
}
