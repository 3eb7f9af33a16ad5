/* Quadrature on a level set and along its boundary in one cell, by Saye's recursion over height functions. */
#ifndef LEVELSET_SAYE_SUBDIVIDE_H
#define LEVELSET_SAYE_SUBDIVIDE_H

#include "levelset/saye_quadrature.h"

#define TOO_FINE \
    "near " PLACE " the level set's gradient vanishes, or it has a feature too fine for cells of size %g"

/* Appends groups of n x n points on the surface, or of n along a boundary, for a rule of n. Each group is a smooth
 * image of the rule. RM_ERROR_GEOMETRY where the surface is no height over any face, however small the part. */
rm_status_t integrate_cell(const integral_t *integral);

#endif
