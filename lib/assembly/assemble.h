/* The one assembly loop. */
#ifndef ASSEMBLY_ASSEMBLE_H
#define ASSEMBLY_ASSEMBLE_H

#include "element/kernel.h"

/* Returns the fastest kernel that this processor can run. */
const kernel_t *fastest_kernel(void);
/* Adds a clique for each part of an element, of its nodes in all field blocks, and one for each ghost penalty. */
rm_status_t element_cliques(pool_t *pool, run_t *run, const space_t *space, cliques_t *cliques);
/* Creates the pattern of a matrix over the space's nodes. blocks_allocate_values gives it values. */
rm_status_t matrix_create(pool_t *pool, run_t *run, const space_t *space, const cliques_t *cliques,
                          blocks_t *matrix);
/* Adds the terms to the matrix. Each entry's sum is taken in the same order on any number of threads. */
rm_status_t assemble(run_t *run, const kernel_t *kernel, const space_t *space, int count, const term_t *terms,
                     blocks_t *matrix);

#endif
