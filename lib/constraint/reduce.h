/* From the assembled blocks to the system that is solved: the free unknowns, and then the multipliers. */
#ifndef CONSTRAINT_REDUCE_H
#define CONSTRAINT_REDUCE_H

#include "constraint/multipliers.h"
#include "solver/blocks.h"
#include "solver/linear.h"

/* The matrix of the free unknowns, with `spare` entries left empty at its end. */
rm_status_t reduce_blocks(pool_t *pool, run_t *run, const blocks_t *blocks, const nodal_frames_t *frames,
                          long spare, sparse_t *matrix);
/* Fills the system's matrix and scales. */
rm_status_t reduce_matrix(pool_t *pool, run_t *run, const space_t *space, const blocks_t *blocks,
                          const nodal_frames_t *frames, const multipliers_t *multipliers, linear_t *system);
/* Orders the nodes by nested dissection, or by minimum degree where ties make that much better, with each
 * multiplier right after the last node that it holds. */
rm_status_t order_unknowns(pool_t *pool, run_t *run, const space_t *space, const blocks_t *pattern,
                           const nodal_frames_t *frames, const multipliers_t *multipliers,
                           elimination_t *elimination);

#endif
