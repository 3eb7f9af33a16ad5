/* Turns the user's level-set functions into the polynomials of a background grid's cells, by quasi-interpolation.
 * The callbacks are sampled on a block of cells at a time. */
#ifndef LEVELSET_GRID_INTERPOLATION_H
#define LEVELSET_GRID_INTERPOLATION_H

#include "levelset/background_grid.h"
#include "nurbs/quasi_interpolant.h"

/* Cells each way in a block. They share most of their samples, and few of them lie far from the surface. */
enum { BLOCK_CELLS = 4 };

typedef struct {
    const level_set_t *level_set;
    background_grid_t *grid;
    double sense;       /* 1 or -1: to which side a surface on a grid plane goes */
    bool probes_bounds; /* whether to look for features of the bounds between the samples */
    quasi_axis_t axes[3];
} grid_interpolant_t;

/* The samples that a block of cells needs. They are a lattice, with x fastest. */
typedef struct {
    int first[3], end[3]; /* the indices of its cells */
    int first_sample[3];  /* the index of the lattice's first point among those of the whole box */
    int stride[3];
    int count;
    double *x;
    double *values;  /* of phi at all points, and then of each bound */
    bool has_bounds; /* the bounds are sampled only once the surface is found in the block */
} grid_block_t;

/* Samples phi for the block with this index, which counts blocks. */
rm_status_t sample_block(pool_t *pool, const grid_interpolant_t *interpolant, const int index[3],
                         grid_block_t *block);
/* Writes whether the trimmed surface may cut a cell of the block, and if so its bounds and polynomials. The cell
 * comes with its index, no bounds, and room for MAX_CELL_BOUNDS + 2 polynomials. */
rm_status_t interpolate_cell(const grid_interpolant_t *interpolant, grid_block_t *block, grid_cell_t *cell,
                             bool *cut);

#endif
