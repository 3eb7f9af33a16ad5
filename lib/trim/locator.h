/* The closest point of many trimmed surfaces: a tree of their boxes, and for each a tree of its cells. */
#ifndef TRIM_LOCATOR_H
#define TRIM_LOCATOR_H

#include "trim/locator_cells.h"

/* The closest point that a search has found. */
typedef struct {
    int surface; /* or -1 if there is none */
    location_t location;
    double distance;
    bool on_trim_edge; /* then the location has its trim length */
} projection_t;

typedef struct {
    locator_part_t *parts; /* of each surface */
    box_tree_t tree;       /* of the surfaces */
    int count;             /* of all cells */
    double negligible;     /* a distance that ends the search */
} locator_t;

/* Where a search may look. */
typedef struct {
    int surface;         /* that one only, or -1 */
    int excluded;        /* any but that one, or -1 */
    const bool *allowed; /* by surface, or NULL for all */
    /* The ranges of r, s and the trim length. One of zero width makes it a search along a line, and a third one
     * with a finite start a search along the trim edges. */
    double range[3][2];
    double reach; /* the greatest distance */
    /* If set, a point counts only if this accepts it. It is asked about the closest point of each cell. */
    bool (*accepts)(const void *context, const projection_t *hit);
    const void *context;
} search_scope_t;

/* Makes the locator of some surfaces and their regions, which must outlive it. A surface may be NULL, and so may a
 * region or the array of them. */
rm_status_t locator_create(pool_t *pool, int count, const surface_t *const *surfaces,
                           const trimmed_region_t *const *regions, locator_t *locator);
/* Returns a box around what trimming leaves of a surface. */
box_t locator_box(const locator_t *locator, int surface);

/* Returns the scope of a search on the whole of one surface, or of all if that is -1. */
search_scope_t search_scope(int surface, double reach);
/* Returns the closest point to x in a scope. Its surface is -1 if nothing is in reach. */
projection_t locator_search(const locator_t *locator, const search_scope_t *scope, const double x[3]);
/* Returns the closest point to x of all the surfaces. */
projection_t locator_nearest(const locator_t *locator, const double x[3]);

#endif
