/* The curves of an IGES file, simple or made of others. */
#ifndef IO_IGES_CURVES_H
#define IO_IGES_CURVES_H

#include "cad/chain.h"
#include "io/iges/entities.h"

/* The parameters of an IGES_CURVE_ON_SURFACE: the pointers to its two curves, and which the writer prefers. */
enum { ON_SURFACE_PCURVE = 3, ON_SURFACE_SPACE_CURVE = 4, ON_SURFACE_PREFERENCE = 5 };

/* Reads the curve that parameter `index` points at, placed by its own matrices and then by `outer`, which may be
 * NULL. */
rm_status_t iges_curve(pool_t *pool, iges_t *iges, entity_t *owner, int index, const affine_t *outer,
                       chain_t *chain);

#endif
