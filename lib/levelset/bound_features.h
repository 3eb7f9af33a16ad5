/* Checks that a background grid has not lost a hole, an island, a slot or a notch of a bound. */
#ifndef LEVELSET_BOUND_FEATURES_H
#define LEVELSET_BOUND_FEATURES_H

#include "levelset/background_grid.h"

/* Compares the bounds with their polynomials on the surface in a cell, at points so close that every disc of 1/200
 * of the box's longest side holds one. The cell has the coefficients of phi and then of every bound.
 * RM_ERROR_GEOMETRY, with the place, if they differ in sign far from the polynomial's zeros. Raises the grid's
 * `boundary_misfit`. */
rm_status_t probe_bounds(const level_set_t *level_set, background_grid_t *grid, const grid_cell_t *cell);
/* Checks that a grid has the boundary of the coarse grid. RM_ERROR_GEOMETRY, with the place, if either has a part
 * of it that the other lacks. */
rm_status_t check_boundary_kept(const background_grid_t *coarse, const background_grid_t *grid);

#endif
