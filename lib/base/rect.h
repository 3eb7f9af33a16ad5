/* Rectangles of a parameter plane. */
#ifndef BASE_RECT_H
#define BASE_RECT_H

#include "base/vec.h"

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
