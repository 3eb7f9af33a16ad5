/* The terms of Saye's quadrature on an implicit surface: R. I. Saye, "High-order quadrature methods for implicitly
 * defined surfaces and volumes in hyperrectangles", SIAM J. Sci. Comput. 37 (2015).
 *
 * 1. Pruning drops the polynomials that keep one sign in a part of the cell (saye_subdivide).
 * 2. A height direction is an axis along which phi is monotone. The surface is then the graph of a height function
 *    over the base, the face normal to that axis. A part that has none is subdivided (saye_subdivide).
 * 3. Dimension reduction turns the integral into one over the base, and that into an outer integral of inner ones
 *    along lines. Root finding splits each line into the intervals over which the surface lies (saye_line).
 * 4. The outer integral is split wherever it is not smooth, and all intervals get a Gauss rule (saye_quadrature).
 */
#ifndef LEVELSET_SAYE_PART_H
#define LEVELSET_SAYE_PART_H

#include "levelset/background_grid.h"

/* A quadrature point in space. */
typedef struct {
    double x[3], weight;
} weighted_t;

typedef LIST(weighted_t) weighted_list_t;

enum { WHOLE_SURFACE = -1 };

/* An integral over the surface in a cell, or along its boundary on one bound. */
typedef struct {
    pool_t *pool; /* of the points */
    const background_grid_t *grid;
    const grid_cell_t *cell;
    int target;          /* WHOLE_SURFACE, or that bound's place among the cell's */
    const gauss_t *rule; /* along each direction */
    weighted_list_t *points;
} integral_t;

/* A box within a cell: Saye's hyperrectangle. Its polynomials are phi, and then the bounds that pruning has left.
 */
typedef struct {
    double low[3], side[3];           /* in the cell's unit cube */
    int count;                        /* of polynomials */
    int in_cell[MAX_CELL_BOUNDS + 1]; /* their numbers in the cell */
    double *coefficients;             /* on the part's own unit cube */
    int height;                       /* the height direction */
    int inner, outer;                 /* the axes of the base */
} cell_part_t;

/* Tells whether the integral runs along the boundary on this polynomial of the part. */
static inline bool is_target_bound(const integral_t *integral, const cell_part_t *part, int polynomial) {
    return integral->target != WHOLE_SURFACE &&
           part->in_cell[polynomial] == FIRST_BOUND_POLYNOMIAL + integral->target;
}

/* Returns the coefficients of one of the part's polynomials. */
static inline double *part_polynomial(const cell_part_t *part, int degree, int polynomial) {
    return part->coefficients + polynomial * cube_size(degree);
}

#endif
