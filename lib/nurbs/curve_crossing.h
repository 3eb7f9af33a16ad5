/* The crossing of a curve in a parameter plane with a parameter line. */
#ifndef NURBS_CURVE_CROSSING_H
#define NURBS_CURVE_CROSSING_H

/* Writes the parameters (r, s) of a curve's point at t. */
typedef void plane_curve_fn(const void *context, double t, double param[2]);

/* The line on which one parameter is constant. */
typedef struct {
    int direction; /* of that parameter: 0 for r, 1 for s */
    double level;
} parameter_line_t;

/* A search for the crossing of a curve with a line. */
typedef struct {
    plane_curve_fn *curve;
    const void *context;
    parameter_line_t line;
    double precision; /* of t: 0 for rounding, or more for a curve whose points are found by iteration */
} curve_crossing_t;

/* Returns a t between t[0] and t[1] at which the curve crosses the line. If both ends lie on one side, it returns
 * the nearer of them. */
double curve_crossing(const curve_crossing_t *crossing, const double t[2]);
/* Returns what curve_crossing does, for a caller that knows the line's parameter at both ends of the curve. */
double curve_crossing_between(const curve_crossing_t *crossing, const double t[2], const double at_ends[2]);

#endif
