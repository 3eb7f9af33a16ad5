/* The IGES curves that point at no other entity: lines, conics, polylines and splines. */
#ifndef IO_IGES_SIMPLE_CURVES_H
#define IO_IGES_SIMPLE_CURVES_H

#include "cad/chain.h"
#include "io/iges/entities.h"

/* The parameters of an IGES_LINE. */
enum { LINE_FROM = 1, LINE_TO = 4, LINE_LAST = 6 };

/* Returns whether the entity is one of these curves. */
bool entity_is_simple_curve(const entity_t *entity);
/* Reads such a curve into an empty chain, and moves it by `placement`. */
rm_status_t iges_simple_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *placement,
                              chain_t *chain);

#endif
