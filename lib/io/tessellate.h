/* A fine grid of flat cells over a space, for pictures. */
#ifndef IO_TESSELLATE_H
#define IO_TESSELLATE_H

#include "mesh/tessellation.h"
#include "space/space.h"

/* Makes the cells of all patches. Vertices stand twice along a C0 line, so that a kink and a jump in the resultants
 * stay sharp. */
rm_status_t tessellation_create(pool_t *pool, const space_t *space, tessellation_t *tessellation);

#endif
