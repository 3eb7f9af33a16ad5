/* The closest point on the trimmed surface of a background grid. */
#ifndef LEVELSET_GRID_CLOSEST_POINT_H
#define LEVELSET_GRID_CLOSEST_POINT_H

#include "levelset/background_grid.h"

/* Returns the point of the surface, within its bounds, that is nearest to x. The grid has at least one cell. */
location_t grid_nearest(const background_grid_t *grid, const double x[3]);

#endif
