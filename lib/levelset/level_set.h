/* A level set as the user gave it: its survey, and points on its exact surface. */
#ifndef LEVELSET_LEVEL_SET_H
#define LEVELSET_LEVEL_SET_H

#include "levelset/background_grid.h"

/* A trace on a grid of the library's choice, fine enough to tell the surface's area, pieces and tags, and to find
 * it again on any mesh. RM_ERROR_GEOMETRY if there is no surface, or no such grid. */
rm_status_t coarse_grid_of_level_set(pool_t *pool, const level_set_t *level_set, background_grid_t *survey,
                                     double *sense);
/* Moves spots that lie near the boundary, each on its own bound, onto the exact one, and gives them
 * their triads. */
rm_status_t exact_boundary_oriented_points(const level_set_t *level_set, int count, const int *bounds,
                                           oriented_point_t *oriented_points);
/* The nearest point of the bounded surface. */
location_t grid_nearest(const background_grid_t *trace, const double x[3]);

#endif
