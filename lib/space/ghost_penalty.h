/* The ghost penalty, which lets a sliver of an element lean on its neighbours. */
#ifndef SPACE_GHOST_PENALTY_H
#define SPACE_GHOST_PENALTY_H

#include "space/space.h"

/* Fills the space's `ghosts`. Its nodes are numbered. */
rm_status_t find_ghost_penalties(pool_t *pool, space_t *space);

#endif
