/* Nested dissection of a graph whose nodes lie on grids. */
#ifndef SOLVER_DISSECT_H
#define SOLVER_DISSECT_H

#include "solver/blocks.h"

/* Three indices on a grid, and the rank of a patch along each axis. */
enum { KEYS = 6 };

/* A node has a range of each key, which is wider than one value where, for example, patches share it. */
typedef struct {
    int low[KEYS], high[KEYS];
} keys_t;

/* Orders the nodes of the pattern for elimination. A separator runs between two values of one key, such as an index
 * in a control net; the graph says how thick it is, so seams and C0 lines need no special case. Keys are 0 or more.
 */
rm_status_t dissect(run_t *run, const blocks_t *pattern, const keys_t *keys, int *order);

#endif
