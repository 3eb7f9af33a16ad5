/* The part of a region in each cell of a grid, as slabs between a floor and a roof. */
#ifndef TRIM_CUT_CELLS_H
#define TRIM_CUT_CELLS_H

#include "nurbs/gauss.h"
#include "trim/trimmed_region.h"

/* Part of an arc, or with no arc the line on which s is `level`. */
typedef struct {
    const bezier_t *arc;
    double t[2], level;
} subcell_side_t;

typedef struct {
    int span[2];
    double r[2];
    subcell_side_t lid[2]; /* the floor and the roof */
} subcell_t;

typedef struct {
    double *cover;            /* the fraction of each cell, r fastest, that is kept; 1 only if it is not cut */
    LIST(subcell_t) subcells; /* of the cut cells, cell by cell */
} subcells_t;

rm_status_t subcells_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                            subcells_t *subcells);
subcell_t whole_subcell(const basis_t basis[2], int cell);
/* Maps the unit square onto the slab, with `a` along its lids. Returns the Jacobian. */
double subcell_location(const subcell_t *subcell, double a, double b, location_t *location);

#endif
