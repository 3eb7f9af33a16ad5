/* The surfaces of an IGES file, each as a NURBS. */
#ifndef IO_IGES_SURFACES_H
#define IO_IGES_SURFACES_H

#include "cad/chain.h"
#include "io/iges/entities.h"

/* Reads and validates a surface, placed by its own matrices. An unbounded one is cut off some way outside the
 * boundaries. */
rm_status_t iges_surface(pool_t *pool, iges_t *iges, entity_t *entity, const face_boundaries_t *boundaries,
                         cad_surface_t *cad);

#endif
