/* Giving each function its node: functions that meet at a joint or a pole share one. */
#ifndef SPACE_NODES_H
#define SPACE_NODES_H

#include "space/space.h"

/* Fills the space's nodes and its nets' `node`. */
rm_status_t number_nodes(pool_t *pool, run_t *run, space_t *space);

#endif
