/* The closest point of a parametric curve that a callback gives. */
#ifndef NURBS_CURVE_CLOSEST_POINT_H
#define NURBS_CURVE_CLOSEST_POINT_H

/* Writes a curve's position at t, and its derivative by t. A plane curve writes 0 as the third coordinate. */
typedef void space_curve_fn(const void *context, double t, double x[3], double derivative[3]);

typedef struct {
    double t, x[3];
    double distance; /* from the target */
} curve_point_t;

/* Returns the point of the curve that is closest to the target, for t in the ascending range. The minimum is a
 * local one, so the curve should turn by well under half a turn there: search a longer one in parts. */
curve_point_t curve_closest_point(space_curve_fn *curve, const void *context, const double range[2],
                                  const double target[3]);
/* Returns the closest of the points that curve_closest_point finds on `parts` equal parts of the range. */
curve_point_t curve_closest_point_in_parts(space_curve_fn *curve, const void *context, const double range[2],
                                           int parts, const double target[3]);
/* Returns the distance from x to the straight line between two points. */
double distance_to_chord(const double from[3], const double to[3], const double x[3]);

#endif
