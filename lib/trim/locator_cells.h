/* The nearly flat cells that cover a trimmed surface and its trim edges, with bounds on where each lies. */
#ifndef TRIM_LOCATOR_CELLS_H
#define TRIM_LOCATOR_CELLS_H

#include "base/bvh.h"
#include "trim/trimmed_region.h"

/* A part of an element, or of a trim edge: then the first range is of the trim length. It lies in a disc of
 * `radius` about its centre, within `sag` of its tangent plane. */
typedef struct {
    int span[2];
    int trim_edge; /* its number, for a part of one */
    double range[2][2];
    double centre[3], normal[3], radius, sag;
    /* An inner cell lies within `warp` of the parallelogram centre + a half[0] + b half[1], for |a|, |b| <= 1. */
    double half[2][3], warp;
    box_t box;
} locator_cell_t;

typedef struct {
    LIST(locator_cell_t) list;
    box_tree_t tree;
} locator_cells_t;

/* The cells of one surface. The inner ones cover its region. */
typedef struct {
    const surface_t *surface;
    const trimmed_region_t *region; /* or NULL for all of it */
    locator_cells_t inner;
    locator_cells_t trim_edges;
} locator_part_t;

/* Returns the number of inner cells along direction d, before trimming. */
int locator_cells_along(const surface_t *surface, int d);
/* Makes the cells of a surface and its region, which may be NULL. Both must outlive them. */
rm_status_t locator_part_create(pool_t *pool, const surface_t *surface, const trimmed_region_t *region,
                                locator_part_t *part);
/* Writes the position at a trim length t of a locator_part_t, and its derivative by t. This is a space_curve_fn. */
void locator_trim_edge_point(const void *part, double t, double x[3], double derivative[3]);

/* Returns a lower bound on the distance of a point from a cell. */
static inline double locator_cell_distance(const locator_cell_t *cell, const double x[3]) {
    double offset[3];
    vec_sub(x, cell->centre, offset);
    const double height = greater(fabs(dot(offset, cell->normal)) - cell->sag, 0);
    project(cell->normal, offset);
    const double aside = greater(norm(offset) - cell->radius, 0);
    return sqrt(height * height + aside * aside);
}

#endif
