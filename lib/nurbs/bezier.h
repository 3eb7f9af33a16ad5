/* Rational Bezier curves, in space or in a parameter plane. */
#ifndef NURBS_BEZIER_H
#define NURBS_BEZIER_H

#include "nurbs/basis.h"

/* A rational Bezier curve over [0, 1]. One in a parameter plane has x = r, y = s and z = 0. It is in standard form
 * if its end weights are 1. */
typedef struct {
    int degree;
    double points[RM_MAX_DEGREE + 1][HOMOGENEOUS]; /* the control points: w x, w y, w z, w */
} bezier_t;

typedef LIST(bezier_t) beziers_t;

/* The part of a curve from t[0] to t[1]. It runs backwards if they descend. */
typedef struct {
    const bezier_t *curve;
    double t[2];
} bezier_part_t;

/* Returns the first point of a curve in standard form. */
static inline const double *bezier_start(const bezier_t *curve) {
    return curve->points[0];
}

/* Returns the last point of a curve in standard form. */
static inline const double *bezier_end(const bezier_t *curve) {
    return curve->points[curve->degree];
}

/* Returns one Cartesian coordinate of a control point. */
static inline double bezier_coordinate(const bezier_t *curve, int index, int axis) {
    return curve->points[index][axis] / curve->points[index][WEIGHT];
}

/* Returns the straight line between two points of a plane. */
bezier_t bezier_line(const double from[2], const double to[2]);
/* Returns the plane polynomial through degree + 1 points, at parameters that ascend from 0 to 1. */
bezier_t bezier_through(int degree, const double *t, const double (*points)[2]);

/* Brings a curve into standard form. That keeps its shape, but not its parameter. */
void bezier_standardise(bezier_t *curve);
/* Makes a curve run the other way. */
void bezier_reverse(bezier_t *curve);
/* Writes the parts of a curve before and after t. Either may be NULL, or the curve itself. */
void bezier_split(const bezier_t *curve, double t, bezier_t *before, bezier_t *after);
/* Returns a part whose parameters ascend as a curve of its own, in standard form. */
bezier_t bezier_from_part(const bezier_part_t *part);

/* Writes the point in space at t. */
void bezier_point(const bezier_t *curve, double t, double x[3]);
/* Writes the point in space at t, and its derivative by t. The degree is at least 1. */
void bezier_derivative(const bezier_t *curve, double t, double x[3], double derivative[3]);
/* Writes the point of a plane curve at t. */
void bezier_eval(const bezier_t *curve, double t, double param[2]);
/* Writes the point of a plane curve at t, and its derivative by t. The degree is at least 1. */
void bezier_slope(const bezier_t *curve, double t, double param[2], double slope[2]);
/* Returns a t at which parameter d of a part of a plane curve equals `level`. If both ends of the part lie on one
 * side of that line, it returns the nearer end. */
double bezier_crossing(const bezier_part_t *part, int d, double level);

#endif
