/* Closed curves in a patch's parameter plane, which trim it. */
#ifndef NURBS_BEZIER_H
#define NURBS_BEZIER_H

#include "nurbs/basis.h"

/* A rational Bezier curve over [0, 1], with end weights of 1. */
typedef struct {
    int degree;
    double control[RM_MAX_DEGREE + 1][3]; /* w r, w s, w */
} bezier_t;

/* Each arc starts exactly where the one before it ends, and the last ends where the first starts. It may run
 * either way round. */
typedef struct {
    bool hole; /* whether its inside is cut away, or its outside */
    LIST(bezier_t) arcs;
} trim_loop_t;

typedef LIST(trim_loop_t) trim_loops_t;

/* A rectangle of the parameter plane: range[d] ascends. */
typedef struct {
    double range[2][2];
} rect_t;

static inline double rect_width(const rect_t *window, int d) {
    return window->range[d][1] - window->range[d][0];
}

/* De Casteljau's algorithm on points of `width` values, 4 at most. Either part may be NULL, or `control`. */
void bezier_split(int degree, int width, const double *control, double t, double *before, double *after);
/* The Cartesian point, of width - 1 values. */
void bezier_point(int degree, int width, const double *control, double t, double *x);

bezier_t bezier_line(const double from[2], const double to[2]);
/* The polynomial through degree + 1 points, at parameters from 0 to 1. */
bezier_t bezier_through(int degree, const double *t, const double (*points)[2]);
/* Makes the end weights 1, which keeps the curve. */
void bezier_standardise(bezier_t *arc);
void bezier_eval(const bezier_t *arc, double t, double param[2]);
void bezier_slope(const bezier_t *arc, double t, double param[2], double slope[2]);
/* Where between the two values of t, over which it is monotone, parameter d reaches the level; else the nearer. */
double bezier_reach(const bezier_t *arc, const double t[2], int d, double level);
/* From t[0] to t[1]. */
bezier_t bezier_part(const bezier_t *arc, const double t[2]);

static inline const double *bezier_start(const bezier_t *arc) {
    return arc->control[0];
}

static inline const double *bezier_end(const bezier_t *arc) {
    return arc->control[arc->degree];
}

void loop_reverse(trim_loop_t *loop);
/* Around the control points, or else around points of the curves. */
rect_t loop_rect(const trim_loop_t *loop, bool controls);
/* Above 0 if it runs counter-clockwise. To a few digits. */
double loop_area(const trim_loop_t *loop);

#endif
