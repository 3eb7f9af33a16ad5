/* The directions of principal curvature, as two continuous fields on a patch. */
#ifndef SPACE_PRINCIPAL_DIRECTIONS_H
#define SPACE_PRINCIPAL_DIRECTIONS_H

#include "space/space.h"

/* Fills the mesh's guides with splines through the exact directions. They stay continuous where the mesh's own
 * curvature jumps, and need no derivative of it. RM_ERROR_GEOMETRY, with the place, at an umbilic. */
rm_status_t principal_guides(pool_t *pool, const patch_t *patch, mesh_t *mesh);

#endif
