/* Giving each function its node: functions that meet at a joint or a pole share one. */
#ifndef SPACE_NODES_H
#define SPACE_NODES_H

#include "space/space.h"

/* Fills the space's nodes, and the `node` of its maps. Its `matches` are known. RM_ERROR_UNSUPPORTED if the tangent
 * method's fields would mean different rotations on the two sides of a node. */
rm_status_t number_nodes(pool_t *pool, run_t *run, space_t *space);

#endif
