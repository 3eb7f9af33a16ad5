/* A spline that stands in for a map, which gives no derivatives, to about 1e-11 of its size. */
#ifndef MAP_APPROXIMATION_H
#define MAP_APPROXIMATION_H

#include "nurbs/interpolation.h"

/* A relative jump in the first or the second derivative that is more than a smooth proxy's error. */
static const double APPROXIMATION_JUMP[2] = {1e-5, 1e-2};

typedef struct {
    surface_t surface;      /* polynomial pieces, joined C0 */
    basis_t creases[2];     /* linear, with a break at each parameter line where the slope or curvature jumps */
    double error, worst[3]; /* the farthest that the map was seen to be from the surface, and where */
} approximation_t;

/* Fits a proxy that has every feature of the map down to 1/200 of the domain. Its error is larger at a kink that
 * runs askew, and where the features are too many for its limits. */
rm_status_t approximation_create(pool_t *pool, const map_t *map, const double domain[4],
                                 approximation_t *approximation);
/* The greatest jump, relative to their size, in the partials of `order` (1 or 2) across direction d, from the
 * end of span `before` to the start of span `after`. */
double surface_jump(const surface_t *surface, int d, int before, int after, int order);

#endif
