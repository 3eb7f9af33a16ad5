/* A level set on a background grid: the cells that it cuts, each with its part of the interpolating splines. */
#ifndef LEVELSET_BACKGROUND_GRID_H
#define LEVELSET_BACKGROUND_GRID_H

#include "base/grid_hash.h"
#include "host/run.h"
#include "levelset/level_set.h"
#include "nurbs/bernstein.h"
#include "nurbs/gauss.h"
#include "nurbs/quadrature_rule.h"

enum {
    MAX_CELL_BOUNDS = 16,
    MAX_TRACEFEM_DEGREE = MAX_CUBE_ORDER - 2,
    MAX_BOUNDARY_SEGMENT = MAX_TRACEFEM_DEGREE + 2
};

typedef struct {
    int index[3];
    int bound_count, bounds[MAX_CELL_BOUNDS]; /* those that pass through it */
    double *coefficients;                     /* of phi, and then of each of those */
    double area, x[3];                        /* a point of the surface in it */
    int piece;
} grid_cell_t;

/* A smooth bit of the boundary, at its Gauss points. They run along its tangent. */
typedef struct {
    int bound, tag, count;
    double x[MAX_BOUNDARY_SEGMENT][3], weight[MAX_BOUNDARY_SEGMENT];
} boundary_segment_t;

typedef struct {
    int degree; /* of phi, one above that of the fields */
    box_t box;
    int size[3];
    double h[3];
    LIST(grid_cell_t) cells;
    grid_hash_t table; /* from their indices */
    gauss_t gauss;     /* of the strokes */
    LIST(boundary_segment_t) boundary_segments;
    int pieces;
    double misfit;          /* the farthest that the true surface is, in cells */
    double boundary_misfit; /* likewise the true boundary, as far as a survey has seen */
} background_grid_t;

/* Of the grid with that many cells along the longest side. */
void grid_dimensions(const box_t *box, int cells, background_grid_t *trace);

static inline double grid_spacing(const background_grid_t *trace) {
    return greater(trace->h[0], greater(trace->h[1], trace->h[2]));
}

/* From space to the cell's unit cube, and back. */
void grid_local(const background_grid_t *trace, const grid_cell_t *cell, const double x[3], double t[3]);
void grid_global(const background_grid_t *trace, const grid_cell_t *cell, const double t[3], double x[3]);
/* The partials in space of the cell's polynomial number `which`: 0 for phi. */
void grid_eval(const background_grid_t *trace, const grid_cell_t *cell, int which, const double x[3], int order,
               bernstein_partials_t *partials);
void grid_gradient(const background_grid_t *trace, const grid_cell_t *cell, int which, const double x[3],
                   double gradient[3]);
/* The cell that holds x, else the nearest of its neighbours, else -1. */
int grid_cell_near(const background_grid_t *trace, const double x[3]);
/* Where the line along the gradient through x meets the surface. */
location_t grid_location(const background_grid_t *trace, const double x[3]);

#endif
