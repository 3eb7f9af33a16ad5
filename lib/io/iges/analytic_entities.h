/* The planes, cylinders, cones, spheres and tori of an IGES file. */
#ifndef IO_IGES_ANALYTIC_ENTITIES_H
#define IO_IGES_ANALYTIC_ENTITIES_H

#include "cad/chain.h"
#include "io/iges/entities.h"

/* Returns whether the entity is one of these surfaces. */
bool entity_is_analytic(const entity_t *entity);
/* Reads such a surface, placed by its own matrices, and large enough for the boundaries. It is not yet validated.
 */
rm_status_t iges_analytic_surface(pool_t *pool, iges_t *iges, entity_t *entity, const face_boundaries_t *boundaries,
                                  cad_surface_t *cad);

#endif
