/* The picture of a level set on a background grid. */
#ifndef TESSELLATION_LEVEL_SET_CELLS_H
#define TESSELLATION_LEVEL_SET_CELLS_H

#include "levelset/background_grid.h"
#include "tessellation/tessellation.h"

/* Adds the vertices and cells of the surface in a grid, with at least `least_cells` across each cell of that. */
rm_status_t tessellate_level_set(pool_t *pool, int patch, const background_grid_t *grid, int least_cells,
                                 tessellation_t *tessellation);
/* Adds the vertices and chords of those of the grid's boundary segments that have a tag, which may be 0. */
rm_status_t tessellate_boundary_segments(pool_t *pool, int patch, const background_grid_t *grid, int tag,
                                         tessellation_t *tessellation);

#endif
