/* The order in which the direct solver eliminates the free unknowns and the Lagrange multipliers. */
#ifndef CONSTRAINT_ORDERING_H
#define CONSTRAINT_ORDERING_H

#include "constraint/multipliers.h"
#include "solver/blocks.h"
#include "solver/mumps.h"

/* Orders the nodes by nested dissection, or by minimum degree where mortar interfaces make that much better, with
 * each multiplier right after the last node that it holds. It reads no values of the matrix. */
rm_status_t order_unknowns(pool_t *pool, const constraints_t *constraints, const blocks_t *pattern,
                           const nodal_frames_t *frames, const multipliers_t *multipliers,
                           elimination_t *elimination);

#endif
