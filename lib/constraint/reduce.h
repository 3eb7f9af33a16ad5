/* From the assembled blocks to the system that is solved. Dirichlet elimination leaves the free unknowns, with the
 * matrix T^T K T for the nodal frames' free axes T. The Lagrange multipliers follow them. */
#ifndef CONSTRAINT_REDUCE_H
#define CONSTRAINT_REDUCE_H

#include "constraint/multipliers.h"
#include "solver/blocks.h"
#include "solver/linear.h"

/* Creates the matrix of the free unknowns alone. */
rm_status_t reduce_blocks(pool_t *pool, run_t *run, const blocks_t *blocks, const nodal_frames_t *frames,
                          sparse_t *matrix);
/* Writes the system's matrix, with the multipliers, and its scales. The first call allocates them in the pool. A
 * later one, with the same pattern, frames and multipliers, overwrites them in place. */
rm_status_t reduce_matrix(pool_t *pool, const constraints_t *constraints, const blocks_t *blocks,
                          const nodal_frames_t *frames, const multipliers_t *multipliers, linear_t *system);

#endif
