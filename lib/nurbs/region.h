/* What trimming leaves of a surface. */
#ifndef NURBS_REGION_H
#define NURBS_REGION_H

#include "nurbs/strands.h"
#include "nurbs/surface.h"

/* The borders of a region share one parameter, about the length along them, which is a site's third. */
enum { ALONG_BORDER = 2 };

typedef struct {
    const arc_t *arc;
    double range[2];
} leg_t;

/* A stretch of the boundary with no sharp corner. The region lies on its left. */
typedef struct {
    int first_leg, end_leg;
    double range[2];
    int along;    /* the one parameter that varies, or -1 */
    double level; /* the other */
} border_t;

typedef struct {
    window_t domain, window; /* of the surface, and around the region */
    loops_t cycles;
    strands_t strands; /* labelled by piece */
    strand_columns_t columns;
    int pieces; /* that do not hang together */
    LIST(leg_t) legs;
    LIST(border_t) borders;
} region_t;

/* It points into the cycles. */
rm_status_t region_create(pool_t *pool, const surface_t *surface, const loops_t *cycles, region_t *region);
/* On the boundary it may say either. */
bool region_holds(const region_t *region, const double param[2]);
/* Of a point inside the region or on its boundary. */
int region_piece(const region_t *region, const double param[2]);
/* The site at t along the borders, on the region's side of any break, and the slope of its parameters there. */
site_t border_site(const region_t *region, const surface_t *surface, double t, double slope[2]);

#endif
