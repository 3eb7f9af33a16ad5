/* The B-splines that live on the cut cells of a background grid: products of one along each axis.
 *
 * On a graph they are constant along the height axis. On a tube, those of the angle take the place of one axis
 * across it, and they are constant along the other. The angle's knots cut through the cells, so that each cell has
 * one function more in that direction. */
#ifndef LEVELSET_GRID_FUNCTIONS_H
#define LEVELSET_GRID_FUNCTIONS_H

#include "levelset/fitted_grid.h"

typedef struct {
    const background_grid_t *grid;
    grid_axes_t axes; /* those of the surface on a fitted grid, and none on any other */
    int degree;
    int sectors; /* the spans of a tube's angle */

    int order[3];   /* the functions of a cell along each axis */
    double span[3]; /* the length or the angle between their knots */
    int per_cell, count;
    basis_t uniform; /* the B-splines of a unit span */
    int (*first)[3]; /* of each cell: the indices of its first function */
    /* Of each function of each cell, x fastest. A function has a number for each connected component of the cells
     * that it lives on, so the two sides of a slot share none once faces of the cells lie in it. */
    int *numbers;
} grid_functions_t;

/* Completes functions whose first four members are set. RM_ERROR_GEOMETRY if a tube's cell is too wide for them. */
rm_status_t grid_functions_create(pool_t *pool, run_t *run, grid_functions_t *functions);
/* Writes the factors of a cell's functions at a location, with their derivatives. */
void grid_functions_eval(const grid_functions_t *functions, const location_t *location, int derivatives,
                         basis_values_t along[3]);
/* Writes the rate at which the variable of each of those factors changes along a vector at x, or 0 if it has none.
 */
void grid_functions_rates(const grid_functions_t *functions, const double x[3], const double vector[3],
                          double rates[3]);
/* Turns a sum's derivatives by those variables, up to the second, into those in space at x. */
void grid_functions_to_space(const grid_functions_t *functions, const double x[3], bernstein_partials_t *partials);
/* Returns where a location lies along an axis, in spans from the start of its cell's first one. */
double grid_functions_position(const grid_functions_t *functions, const location_t *location, int axis);
/* Returns the length of the longest span. */
double grid_functions_size(const grid_functions_t *functions);

#endif
