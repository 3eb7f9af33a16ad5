/* Vectors in space, boxes around them, and rectangles of parameters. An output may be one of the inputs. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include <math.h>
#include <stdbool.h>

/* Relative. A computed value this small is what rounding leaves of a zero, after sums over many terms. */
#define ROUNDING_NOISE 1e-12

/* Returns the lesser of two integers. */
static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

/* Returns the greater of two integers. */
static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

/* Returns the lesser value, or b if either is NaN. Unlike fmin it compiles to one instruction. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

/* Returns the greater value, or b if either is NaN. Unlike fmax it compiles to one instruction. */
static inline double greater(double a, double b) {
    return a > b ? a : b;
}

/* Returns the value, held between low and high. */
static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

/* Returns the point at a fraction of a range. It is exact at both ends. */
static inline double lerp(const double range[2], double fraction) {
    return fraction == 1 ? range[1] : range[0] + fraction * (range[1] - range[0]);
}

/* Returns a . b. */
static inline double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Returns |a|. */
static inline double norm(const double a[3]) {
    return sqrt(dot(a, a));
}

/* Writes out = a. */
static inline void vec_copy(const double a[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = a[k];
}

/* Writes out = factor a. */
static inline void vec_scale(double factor, const double a[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = factor * a[k];
}

/* Writes out = a - b. */
static inline void vec_sub(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = a[k] - b[k];
}

/* Adds factor a to the sum. */
static inline void vec_add(double factor, const double a[3], double sum[3]) {
    for (int k = 0; k < 3; k++)
        sum[k] += factor * a[k];
}

/* Returns |a - b|. */
static inline double distance(const double a[3], const double b[3]) {
    double difference[3];
    vec_sub(a, b, difference);
    return norm(difference);
}

/* Writes out = a x b. */
static inline void cross(const double a[3], const double b[3], double out[3]) {
    const double product[3] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    vec_copy(product, out);
}

/* Adds factor a x b to the sum. */
static inline void cross_add(double factor, const double a[3], const double b[3], double sum[3]) {
    double product[3];
    cross(a, b, product);
    vec_add(factor, product, sum);
}

/* Scales a to unit length, and returns the length that it had. A zero vector stays zero. */
static inline double normalise(double a[3]) {
    const double length = norm(a);
    vec_scale(length > 0 ? 1 / length : 0, a, a);
    return length;
}

/* Replaces a with P a, where P = I - n (x) n for a unit n. */
static inline void project(const double n[3], double a[3]) {
    vec_add(-dot(n, a), n, a);
}

/* Writes two unit vectors that make a right-handed triad with the unit n. */
static inline void complete_triad(const double n[3], double e1[3], double e2[3]) {
    /* About cos(45 degrees): the axis that is projected then stays well clear of n. */
    const double near_cosine = 0.7;
    const bool near_x = fabs(n[0]) > near_cosine;
    vec_copy((const double[3]){near_x ? 0 : 1, near_x ? 1 : 0, 0}, e1);
    project(n, e1);
    normalise(e1);
    cross(n, e1, e2);
}

/* Returns the index of the first value that is not finite, or -1. */
static inline long first_not_finite(const double *values, long count) {
    for (long i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return i;
    return -1;
}

typedef struct {
    double low[3], high[3];
} box_t;

/* Returns the box that holds nothing. */
static inline box_t box_empty(void) {
    return (box_t){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
}

/* Grows the box to hold x. */
static inline void box_include(box_t *box, const double x[3]) {
    for (int k = 0; k < 3; k++) {
        box->low[k] = lesser(box->low[k], x[k]);
        box->high[k] = greater(box->high[k], x[k]);
    }
}

/* Grows the box to hold another, which is not empty. */
static inline void box_merge(box_t *box, const box_t *other) {
    box_include(box, other->low);
    box_include(box, other->high);
}

/* Returns the length of the box's diagonal. */
static inline double box_size(const box_t *box) {
    return distance(box->low, box->high);
}

/* Writes the box's centre. */
static inline void box_centre(const box_t *box, double centre[3]) {
    for (int k = 0; k < 3; k++)
        centre[k] = (box->low[k] + box->high[k]) / 2;
}

/* Tells whether two boxes come within `gap` of each other along every axis. */
static inline bool boxes_touch(const box_t *a, const box_t *b, double gap) {
    for (int k = 0; k < 3; k++)
        if (a->low[k] > b->high[k] + gap || b->low[k] > a->high[k] + gap)
            return false;
    return true;
}

/* Returns the distance from the box to x, which is 0 inside it. */
static inline double box_distance(const box_t *box, const double x[3]) {
    double outside[3];
    for (int k = 0; k < 3; k++)
        outside[k] = x[k] - clamp(x[k], box->low[k], box->high[k]);
    return norm(outside);
}

/* ---- Rectangles of a parameter plane */

/* Of a parameter's range: values that differ by less are one, but for the rounding of a fit or of a user's sums. */
#define SAME_PARAMETER 1e-9

typedef struct {
    double range[2][2]; /* of r and of s, each ascending */
} rect_t;

/* Returns a rectangle that holds no point, for rect_include to grow. */
static inline rect_t rect_empty(void) {
    return (rect_t){{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};
}

/* Grows the rectangle to hold a point. */
static inline void rect_include(rect_t *rect, const double param[2]) {
    for (int d = 0; d < 2; d++) {
        rect->range[d][0] = lesser(rect->range[d][0], param[d]);
        rect->range[d][1] = greater(rect->range[d][1], param[d]);
    }
}

/* Returns the width along direction d. */
static inline double rect_width(const rect_t *rect, int d) {
    return rect->range[d][1] - rect->range[d][0];
}

/* Returns the area. */
static inline double rect_area(const rect_t *rect) {
    return rect_width(rect, 0) * rect_width(rect, 1);
}

/* Returns whether a point lies inside the rectangle or on its sides. */
static inline bool rect_contains(const rect_t *rect, const double param[2]) {
    return param[0] >= rect->range[0][0] && param[0] <= rect->range[0][1] && param[1] >= rect->range[1][0] &&
           param[1] <= rect->range[1][1];
}

/* Moves a point that lies outside the rectangle onto its sides. */
static inline void rect_clamp(const rect_t *rect, double param[2]) {
    for (int d = 0; d < 2; d++)
        param[d] = clamp(param[d], rect->range[d][0], rect->range[d][1]);
}

/* Writes a point in fractions of the rectangle's widths, as a point of space with z = 0. */
static inline void rect_fractions(const rect_t *rect, const double param[2], double x[3]) {
    for (int d = 0; d < 2; d++)
        x[d] = (param[d] - rect->range[d][0]) / rect_width(rect, d);
    x[2] = 0;
}

/* Returns the distance between two points in fractions of the rectangle's widths. */
static inline double rect_distance(const rect_t *rect, const double a[2], const double b[2]) {
    const double apart[3] = {(a[0] - b[0]) / rect_width(rect, 0), (a[1] - b[1]) / rect_width(rect, 1), 0};
    return norm(apart);
}

#endif
