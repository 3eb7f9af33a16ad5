/* The creases of a map: the parameter lines across which its slope or its curvature jumps. */
#ifndef MAP_CREASES_H
#define MAP_CREASES_H

#include "map/pieces.h"

/* A relative jump in the first or the second derivative that is more than a smooth approximation's error. */
static const double APPROXIMATION_JUMP[2] = {1e-5, 1e-2};

/* Returns the greatest jump, relative to their size, in the partials of `order` (1 or 2) across direction d, from
 * the end of span `before` to the start of span `after`. */
double surface_jump(const surface_t *surface, int d, int before, int after, int order);
/* Makes a linear basis along d with a break at each crease of the surface that was fitted on these pieces. */
rm_status_t find_creases(pool_t *pool, const piecewise_fit_t *fit, const surface_t *surface, int d,
                         basis_t *creases);

#endif
