/* The outer integral of Saye's quadrature, on a part of a cell in which the surface is a height function. */
#ifndef LEVELSET_SAYE_QUADRATURE_H
#define LEVELSET_SAYE_QUADRATURE_H

#include "levelset/saye_part.h"

/* Appends the integral's points in a pruned part whose axes are chosen, in groups as integrate_cell describes.
 * RM_ERROR_GEOMETRY if the boundary has too many parts there. */
rm_status_t integrate_cell_part(const integral_t *integral, const cell_part_t *part);

#endif
