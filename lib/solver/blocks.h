/* A symmetric sparse matrix of dense blocks, one for each pair of nodes that overlap. */
#ifndef SOLVER_BLOCKS_H
#define SOLVER_BLOCKS_H

#include "host/run.h"

/* The upper triangle, row by row, with ascending columns: a row's first block is its diagonal one. */
typedef struct {
    int nodes;
    int *size;       /* the fields of each node */
    long *row_start; /* nodes + 1 */
    int *column;
    long *offset; /* of each block in `values`, and then of their end; a block is stored row by row */
    double *values;
} blocks_t;

/* Groups of nodes, each of which overlap one another: group g is members[start[g]] to members[start[g + 1]]. */
typedef struct {
    LIST(long) start;
    int_list_t members;
} cliques_t;

/* Ends the clique of the members that were pushed since the last one. */
rm_status_t cliques_close(pool_t *pool, cliques_t *cliques);
/* Creates the pattern of the cliques, with no values. */
rm_status_t blocks_create(pool_t *pool, run_t *run, int nodes, const int *size, const cliques_t *cliques,
                          blocks_t *blocks);
/* Gives a pattern its values, all zero. A copy of the struct shares the pattern, and can have values of its own. */
rm_status_t blocks_allocate_values(pool_t *pool, run_t *run, blocks_t *blocks);
/* Makes a matrix that shares the pattern, with a copy of the values. */
rm_status_t blocks_copy_values(pool_t *pool, run_t *run, const blocks_t *blocks, blocks_t *copy);
/* Writes zeros, and so maps a new matrix's pages. Left to the assembly, each would fault twice, for a read and
 * then for a write, and threads would meet in the same huge page. */
rm_status_t blocks_clear(run_t *run, blocks_t *blocks);
/* Copies the blocks that lie in a row or column of a node that is `kept`. */
rm_status_t blocks_extract(pool_t *pool, run_t *run, const blocks_t *blocks, const bool *kept, blocks_t *part);
/* Adds A x to y, on vectors with `stride` values a node. */
void blocks_multiply(const blocks_t *blocks, int stride, const double *x, double *y);

/* Gives RM_ERROR_SOLVER if anything has been added to a block that the pattern lacks. */
rm_status_t blocks_check(const blocks_t *blocks);

/* Returns the index of a block. `guess` is tried first. If the pattern lacks it, which would be a fault of the
 * library's, it is that of a spare block after all others, where blocks_check finds what was added. */
static inline long blocks_find(const blocks_t *blocks, int row, int column, long guess) {
    long low = blocks->row_start[row];
    long count = blocks->row_start[row + 1] - low;
    if (guess >= low && guess < low + count && blocks->column[guess] == column)
        return guess;
    while (count > 1) {
        const long half = count / 2;
        low += blocks->column[low + half] <= column ? half : 0;
        count -= half;
    }
    return blocks->column[low] == column ? low : blocks->row_start[blocks->nodes];
}

#endif
