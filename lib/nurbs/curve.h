/* NURBS curves, in space or in a parameter plane. */
#ifndef NURBS_CURVE_H
#define NURBS_CURVE_H

#include "base/vec.h"
#include "nurbs/bezier.h"

/* One in a parameter plane has x = r, y = s and z = 0. */
typedef struct {
    basis_t basis;
    double (*points)[HOMOGENEOUS]; /* the control points: w x, w y, w z, w */
} nurbs_curve_t;

/* Makes a curve on a copy of valid knots, with `size` control points that are all zero. */
rm_status_t nurbs_curve_create(pool_t *pool, int degree, int size, const double *knots, nurbs_curve_t *curve);
/* Makes the straight line between two points, over [0, 1]. */
rm_status_t nurbs_curve_line(pool_t *pool, const double from[3], const double to[3], nurbs_curve_t *curve);
/* Sets a control point from its Cartesian position and its weight. */
void nurbs_curve_set_point(nurbs_curve_t *curve, int index, const double x[3], double weight);
/* Writes the Cartesian position of a control point. */
void nurbs_curve_control_point(const nurbs_curve_t *curve, int index, double x[3]);
/* Returns the box of the control points, which lies around the curve. */
box_t nurbs_curve_box(const nurbs_curve_t *curve);
/* Writes the point at t and its derivative by t, and returns the weight there. */
double nurbs_curve_eval(const nurbs_curve_t *curve, double t, double x[3], double derivative[3]);

/* Makes a curve run the other way, in place. Its parameter t becomes -t, which is exact. */
void nurbs_curve_reverse(nurbs_curve_t *curve);
/* Makes the same curve in a clamped basis that holds its own, and that the result points into. */
rm_status_t nurbs_curve_refine(pool_t *pool, const nurbs_curve_t *curve, const basis_t *finer,
                               nurbs_curve_t *refined);
/* Makes the part of a curve over an ascending range, with clamped knots. */
rm_status_t nurbs_curve_restrict(pool_t *pool, const nurbs_curve_t *curve, const double range[2],
                                 nurbs_curve_t *part);
/* Makes the same curve, clamped and just as smooth, in a degree that is at least its own. */
rm_status_t nurbs_curve_elevate(pool_t *pool, const nurbs_curve_t *curve, int degree, nurbs_curve_t *elevated);
/* Appends one Bezier curve for each knot span. They keep the curve's weights, and so are not in standard form. */
rm_status_t nurbs_curve_to_beziers(pool_t *pool, const nurbs_curve_t *curve, beziers_t *beziers);

#endif
