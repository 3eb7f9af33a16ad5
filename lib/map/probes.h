/* Comparing a map with a spline on a lattice so fine that no feature of the stated size falls between its points.
 */
#ifndef MAP_PROBES_H
#define MAP_PROBES_H

#include "host/callback.h"
#include "nurbs/surface.h"

/* A point of a map, and how far a spline is from it. */
typedef struct {
    double param[2], x[3], misfit;
} map_probe_t;

/* Makes, for each element of a polynomial surface of degree CHEBYSHEV_DEGREE, r fastest, the probe at which it is
 * farthest from the map. Every disc that is 1/200 of the domain across holds a probe. */
rm_status_t worst_probes(pool_t *pool, const map_t *map, const surface_t *surface, map_probe_t **worst);

#endif
