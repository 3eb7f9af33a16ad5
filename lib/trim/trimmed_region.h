/* What trimming leaves of a surface. */
#ifndef TRIM_TRIMMED_REGION_H
#define TRIM_TRIMMED_REGION_H

#include "nurbs/surface.h"
#include "trim/monotone_segments.h"

/* The borders of a region share one parameter, about the length along them, a location's `trim_length`.
 * Where r and s are directions 0 and 1, this is the third. */
enum { ALONG_TRIM_EDGE = 2 };

typedef struct {
    const bezier_t *arc;
    double range[2];
} trim_edge_piece_t;

/* A stretch of the boundary with no sharp corner. The region lies on its left. */
typedef struct {
    int first_leg, end_leg;
    double range[2];
    int along;    /* the one parameter that varies, or -1 */
    double level; /* the other */
} trim_edge_t;

typedef struct {
    rect_t domain, window; /* of the surface, and around the region */
    trim_loops_t cycles;
    monotone_segments_t monotone_segments; /* labelled by piece */
    monotone_segment_columns_t columns;
    int pieces; /* that do not hang together */
    LIST(trim_edge_piece_t) legs;
    LIST(trim_edge_t) borders;
} trimmed_region_t;

/* It points into the cycles. */
rm_status_t region_create(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles,
                          trimmed_region_t *region);
/* On the boundary it may say either. */
bool region_holds(const trimmed_region_t *region, const double param[2]);
/* Of a point inside the region or on its boundary. */
int region_component(const trimmed_region_t *region, const double param[2]);
/* The site at t along the borders, on the region's side of any break, and the slope of its parameters there. */
location_t trim_edge_location(const trimmed_region_t *region, const surface_t *surface, double t, double slope[2]);

#endif
