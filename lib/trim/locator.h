/* The nearest point of many surfaces: a tree of their boxes, and for each a tree of its nearly flat cells. */
#ifndef TRIM_LOCATOR_H
#define TRIM_LOCATOR_H

#include "base/bvh.h"
#include "trim/trimmed_region.h"

typedef struct {
    int surface;
    location_t location;
    double distance;
    bool on_border; /* of a region, at the site's third parameter */
} projection_t;

/* A part of a span, or of a border: then the first range is along that. It lies in a disc of `radius` about its
 * centre, within `sag` of its tangent plane. */
typedef struct {
    int span[2];
    int border; /* its number, for a part of one */
    double range[2][2], centre[3], normal[3], radius, sag;
    double half[2][3],
        warp; /* an inner one lies within `warp` of centre + a half[0] + b half[1], for |a|, |b| <= 1 */
    box_t box;
} locator_cell_t;

typedef struct {
    LIST(locator_cell_t) list;
    box_tree_t tree;
} locator_cells_t;

/* One surface. Its inner cells cover its region. */
typedef struct {
    const surface_t *surface;
    const trimmed_region_t *region;
    locator_cells_t inner, borders;
} locator_part_t;

typedef struct {
    locator_part_t *parts; /* of each surface */
    box_tree_t tree;       /* of the surfaces */
    int count;             /* of all cells */
    double negligible;     /* a distance that ends the search */
} locator_t;

/* The surfaces and their regions must outlive the locator. A surface may be NULL, and so may a region or all. */
rm_status_t locator_create(pool_t *pool, int count, const surface_t *const *surfaces,
                           const trimmed_region_t *const *regions, locator_t *locator);
projection_t locator_nearest(const locator_t *locator, const double x[3]);

/* Where a search may look. */
typedef struct {
    int surface;         /* that one only, or -1 */
    int excluded;        /* any but that one, or -1 */
    const bool *allowed; /* by surface, or NULL for all */
    double range[3][2];  /* of the parameters; one of zero width makes it a search along a line, and a finite third
                            one along borders */
    double reach;        /* the greatest distance */
    /* If set, a point counts only if this accepts it. It is asked about the nearest point of each cell. */
    bool (*accepts)(const void *context, const projection_t *hit);
    const void *context;
} search_scope_t;

search_scope_t search_scope(int surface, double reach);
/* The hit's surface is -1 if nothing is in reach. */
projection_t locator_search(const locator_t *locator, const search_scope_t *scope, const double x[3]);
/* Returns a box around what trimming leaves of a surface. */
box_t locator_box(const locator_t *locator, int surface);

#endif
