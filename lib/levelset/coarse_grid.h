/* The coarse grid of a level set: a background grid of the library's choice, made before any mesh. It is fine
 * enough to tell the surface's area, connected components and tags, and to find the surface again on any mesh. */
#ifndef LEVELSET_COARSE_GRID_H
#define LEVELSET_COARSE_GRID_H

#include "levelset/background_grid.h"

/* Builds the coarse grid, and writes the `sense` that grid_create needs for this level set. RM_ERROR_GEOMETRY if
 * there is no surface, or if no grid of a bearable size resolves it. */
rm_status_t coarse_grid_of_level_set(pool_t *pool, const level_set_t *level_set, background_grid_t *grid,
                                     double *sense);

#endif
