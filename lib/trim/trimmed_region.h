/* What trimming leaves of a surface: which points it keeps, its connected components, and its edges. */
#ifndef TRIM_TRIMMED_REGION_H
#define TRIM_TRIMMED_REGION_H

#include "trim/monotone_segments.h"
#include "trim/trim_edges.h"

typedef struct {
    rect_t domain;                         /* of the surface */
    rect_t rect;                           /* around the region */
    trim_loops_t cycles;                   /* its boundary, with the region on their left */
    monotone_segments_t monotone_segments; /* of the cycles, labelled by connected component */
    segment_columns_t columns;
    int components;
    trim_edges_t edges;
    trim_edge_pieces_t edge_pieces;
} trimmed_region_t;

/* Makes the region that lies on the left of the cycles, which it points into. */
rm_status_t region_create(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles,
                          trimmed_region_t *region);
/* Returns whether a point lies in the region. On the boundary it may say either. */
bool region_holds(const trimmed_region_t *region, const double param[2]);
/* Returns the connected component of a point inside the region or on its boundary. */
int region_component(const trimmed_region_t *region, const double param[2]);
/* Returns the location at a trim length t, on the region's side of any break, and writes the derivatives of its
 * parameters by t. */
location_t trim_edge_location(const trimmed_region_t *region, const surface_t *surface, double t, double slope[2]);

#endif
