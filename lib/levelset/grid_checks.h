/* Checks that a background grid resolves its surface. Each gives RM_ERROR_GEOMETRY, with the place, if not. */
#ifndef LEVELSET_GRID_CHECKS_H
#define LEVELSET_GRID_CHECKS_H

#include "levelset/saye_part.h"

/* Checks that a cell holds one sheet of the surface, on which the gradient of phi does not vanish. Two sheets would
 * share their unknowns. The points are the cell's quadrature by the grid's Gauss rule. */
rm_status_t check_single_sheet(const background_grid_t *grid, const grid_cell_t *cell,
                               const weighted_list_t *points);
/* Checks that the interpolated surface lies near the true one, and writes the grid's `misfit`. */
rm_status_t check_surface_fit(const level_set_t *level_set, background_grid_t *grid);
/* Checks that the interpolated surface leaves the grid only through faces of the level set's own box. */
rm_status_t check_surface_enclosed(const level_set_t *level_set, const background_grid_t *grid);
/* Checks that the grid has all of the surface that the coarse grid has. */
rm_status_t check_surface_kept(const background_grid_t *coarse, const background_grid_t *grid);

#endif
