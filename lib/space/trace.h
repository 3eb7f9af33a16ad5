/* A level set on a background grid: the cells that it cuts, each with its part of the interpolating splines. */
#ifndef SPACE_TRACE_H
#define SPACE_TRACE_H

#include "base/callback.h"
#include "base/run.h"
#include "base/table.h"
#include "nurbs/cube.h"
#include "nurbs/gauss.h"
#include "space/rule.h"

/* The surface is phi = 0 inside the box, where no bound is above 0. */
typedef struct {
    level_t phi;
    box_t box;
    int bound_count;
    const level_t *bounds;
} level_set_t;

/* The box's faces count as the first bounds, in the order x0, x1, y0, y1, z0, z1. */
enum {
    BOX_FACES = 6,
    MAX_CELL_BOUNDS = 16,
    MAX_TRACE_DEGREE = MAX_CUBE_ORDER - 2,
    MAX_STROKE = MAX_TRACE_DEGREE + 2
};

typedef struct {
    int index[3];
    int bound_count, bounds[MAX_CELL_BOUNDS]; /* those that pass through it */
    double *coefficients;                     /* of phi, and then of each of those */
    double area, x[3];                        /* a point of the surface in it */
    int piece;
} trace_cell_t;

/* A smooth bit of the boundary, at its Gauss points. They run along its tangent. */
typedef struct {
    int bound, tag, count;
    double x[MAX_STROKE][3], weight[MAX_STROKE];
} stroke_t;

typedef struct {
    int degree; /* of phi, one above that of the fields */
    box_t box;
    int size[3];
    double h[3];
    LIST(trace_cell_t) cells;
    table_t table; /* from their indices */
    gauss_t gauss; /* of the strokes */
    LIST(stroke_t) strokes;
    int pieces;
    double misfit;          /* the farthest that the true surface is, in cells */
    double boundary_misfit; /* likewise the true boundary, as far as a survey has seen */
} trace_t;

typedef struct {
    int degree, cells;     /* of the fields, and along the box's longest side */
    const trace_t *survey; /* tells where to look; without one, the whole box is searched */
    double sense;          /* 1 or -1: to which side a surface on a grid plane goes */
    int patch;
    rule_t *rule; /* gets a cell for each of the trace's */
    run_t *run;   /* NULL outside a solve */
} trace_request_t;

/* RM_ERROR_GEOMETRY, with the place, if the grid is too coarse. A trace may have no cells. */
rm_status_t trace_create(pool_t *pool, const level_set_t *level_set, const trace_request_t *request,
                         trace_t *trace);
/* Of the grid with that many cells along the longest side. */
void trace_dimensions(const box_t *box, int cells, trace_t *trace);

static inline double trace_spacing(const trace_t *trace) {
    return greater(trace->h[0], greater(trace->h[1], trace->h[2]));
}

/* From space to the cell's unit cube, and back. */
void trace_local(const trace_t *trace, const trace_cell_t *cell, const double x[3], double t[3]);
void trace_global(const trace_t *trace, const trace_cell_t *cell, const double t[3], double x[3]);
/* The partials in space of the cell's polynomial number `which`: 0 for phi. */
void trace_eval(const trace_t *trace, const trace_cell_t *cell, int which, const double x[3], int order,
                cube_partials_t *partials);
void trace_gradient(const trace_t *trace, const trace_cell_t *cell, int which, const double x[3],
                    double gradient[3]);
/* The cell that holds x, else the nearest of its neighbours, else -1. */
int trace_cell_near(const trace_t *trace, const double x[3]);
/* Where the line along the gradient through x meets the surface. */
site_t trace_site(const trace_t *trace, const double x[3]);

#endif
