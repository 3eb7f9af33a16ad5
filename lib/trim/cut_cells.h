/* The part of a trimmed region in each cell of a grid, as subcells between a floor and a roof. */
#ifndef TRIM_CUT_CELLS_H
#define TRIM_CUT_CELLS_H

#include "nurbs/gauss.h"
#include "trim/trimmed_region.h"

/* In fractions of a cell: lines closer than this coincide. It is a thousand times the error of a fitted contour. */
static const double NEGLIGIBLE_IN_CELL = 1e-9;
/* A cell of which no more than a few such slivers are kept is empty. */
static const double LEAST_COVER = 1e-8;

enum { SUBCELL_FLOOR, SUBCELL_ROOF };

/* A part of a trim curve, along which r ascends; or, if that has no curve, the line on which s is `level`. */
typedef struct {
    bezier_part_t part;
    double level;
} subcell_side_t;

typedef struct {
    int span[2]; /* of its cell */
    int part;    /* of its cell, which element_parts sets */
    double r[2];
    subcell_side_t side[2]; /* the floor and the roof */
} subcell_t;

typedef struct {
    double *cover;            /* the fraction of each cell, r fastest, that is kept; 1 only if it is not cut */
    LIST(subcell_t) subcells; /* of the cut cells, cell by cell */
} subcells_t;

/* Splits what a region keeps of each cut cell into subcells. The cells are the knot spans of the two bases. */
rm_status_t subcells_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                            subcells_t *subcells);
/* Returns the subcell that is all of a cell, which is numbered with r fastest. */
subcell_t whole_subcell(const basis_t basis[2], int cell);
/* Maps (a, b) from the unit square onto a subcell, with b from the floor to the roof. Returns the Jacobian. */
double subcell_location(const subcell_t *subcell, double a, double b, location_t *location);
/* Returns a subcell's area in the parameters, to a few digits. */
double subcell_area(const subcell_t *subcell);
/* Writes s on a subcell's floor and roof at r, or at the end that is nearer to it. */
void subcell_range_at(const subcell_t *subcell, double r, double s[2]);

#endif
