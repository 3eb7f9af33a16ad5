/* How each joint is made on given meshes: by shared nodes where they match, and by ties where they do not. */
#ifndef SPACE_TIES_H
#define SPACE_TIES_H

#include "space/space.h"

/* Fills the space's `matches` and `ties`. */
rm_status_t tie_joints(pool_t *pool, run_t *run, space_t *space);

#endif
