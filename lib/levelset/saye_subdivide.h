/* Saye's quadrature on a level set and along its boundary in one cell. saye_part.h lists its steps. */
#ifndef LEVELSET_SAYE_SUBDIVIDE_H
#define LEVELSET_SAYE_SUBDIVIDE_H

#include "levelset/saye_part.h"

/* Appends the integral's quadrature points in groups: n x n on the surface, or n along a boundary, for a rule of n.
 * Each group is a smooth image of the rule. RM_ERROR_GEOMETRY where the surface has no height direction, however
 * small the part. */
rm_status_t integrate_cell(const integral_t *integral);

#endif
