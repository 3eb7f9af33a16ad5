/* Sparing a solver the entries that are zero. A flat plate in a coordinate plane has them between all of its
 * stretching and its bending, and the two apart take under a third of the work of factorising them together. */
#ifndef SOLVER_ZEROS_H
#define SOLVER_ZEROS_H

#include "solver/mumps.h"

/* Removes the zeros off the diagonal, in place, if there are enough to be worth it. Returns how many it removed. */
long remove_zeros(sparse_t *matrix);
/* Writes the same order, but with each group split into the sets that the matrix's entries within it connect. */
rm_status_t split_groups(pool_t *pool, const sparse_t *matrix, const elimination_t *whole, elimination_t *split);

#endif
