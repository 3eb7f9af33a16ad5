/* The curves of an IGES file. */
#ifndef IO_IGES_CURVES_H
#define IO_IGES_CURVES_H

#include "cad/curve.h"
#include "io/iges/records.h"

/* The curve that parameter `index` points at, placed by its own matrices and then by `outer`, which may be NULL. */
rm_status_t iges_curve(pool_t *pool, iges_t *iges, entity_t *owner, int index, const affine_t *outer,
                       chain_t *chain);

#endif
