/* A spline that stands in for a map, which gives no derivatives, to about 1e-11 of its size. */
#ifndef MAP_APPROXIMATION_H
#define MAP_APPROXIMATION_H

#include "map/creases.h"
#include "nurbs/interpolation.h"

typedef struct {
    surface_t surface;      /* polynomial pieces, joined C0 */
    basis_t creases[2];     /* linear, with a break at each parameter line where the slope or curvature jumps */
    double error, worst[3]; /* the farthest that the map was seen to be from the surface, and where */
} approximation_t;

/* Fits a spline that has every feature of the map down to 1/200 of the domain. Its error is larger at a kink that
 * runs askew, and where the features are too many for its limits. */
rm_status_t approximation_create(pool_t *pool, const map_t *map, const double domain[4],
                                 approximation_t *approximation);

#endif
