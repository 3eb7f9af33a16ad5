/* The connected parts of what a trimmed region keeps of each cell of a grid, and which of them touch. A slot that
 * runs through a cell leaves two parts in it. */
#ifndef TRIM_ELEMENT_PARTS_H
#define TRIM_ELEMENT_PARTS_H

#include "trim/cut_cells.h"

typedef struct {
    int span[2];                    /* of its cell */
    int first_subcell, end_subcell; /* a whole cell has one */
    double cover;                   /* the fraction of the cell that it is */
} element_part_t;

/* Two parts that share a stretch of their cells' common side. The second cell is the next along `direction`. */
typedef struct {
    int part[2];
    int direction;
} part_contact_t;

/* Cells are numbered with r fastest. Each has a part at least, which is empty if the cell is trimmed away. */
typedef struct {
    double *cover;   /* the fraction of each cell that is kept; 1 only if it is not cut */
    int *first_part; /* of each cell, and then the count of parts */
    LIST(element_part_t) parts;
    LIST(subcell_t) subcells; /* part by part */
    LIST(part_contact_t) contacts;
} element_parts_t;

/* Finds the parts and their contacts. The cells are the knot spans of the two bases. */
rm_status_t element_parts_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                                 element_parts_t *parts);
/* Moves a location to the part that is nearest to it, in its own cell or in one of the eight around that. */
void move_to_nearest_part(const element_parts_t *parts, const basis_t basis[2], location_t *location);

/* Returns the number of a part among those of its own cell, as a location has it. */
static inline int part_in_cell(const element_parts_t *parts, const basis_t basis[2], int part) {
    const int *span = parts->parts.items[part].span;
    return part - parts->first_part[span[1] * basis[0].spans + span[0]];
}

#endif
