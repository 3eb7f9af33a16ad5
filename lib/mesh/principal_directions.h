/* The directions of principal curvature, as two continuous fields on a patch. */
#ifndef MESH_PRINCIPAL_DIRECTIONS_H
#define MESH_PRINCIPAL_DIRECTIONS_H

#include "model/patch.h"

/* Writes two splines in a mesh's bases through the exact directions. They stay continuous where the mesh's own
 * curvature jumps, and need no derivative of it. RM_ERROR_GEOMETRY, with the position, at an umbilic. */
rm_status_t principal_guides(pool_t *pool, const patch_t *patch, const basis_t basis[2], surface_t guides[2]);

#endif
