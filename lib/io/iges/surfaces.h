/* The surfaces of an IGES file, each as an exact NURBS. */
#ifndef IO_IGES_SURFACES_H
#define IO_IGES_SURFACES_H

#include "cad/trim_face.h"
#include "io/iges/records.h"

/* Placed by its own matrices. An unbounded surface is cut off some way outside the boundaries. */
rm_status_t iges_surface(pool_t *pool, iges_t *iges, entity_t *entity, const boundaries_t *boundaries,
                         sheet_t *sheet);
/* Its part for planes, cylinders, cones, spheres and tori: 108 and 190 to 198. The result is not yet checked. */
rm_status_t iges_analytic_surface(pool_t *pool, iges_t *iges, entity_t *entity, const boundaries_t *boundaries,
                                  sheet_t *sheet);

#endif
