/* Quadrature along a mortar interface, on both of its meshes. */
#ifndef SPACE_MORTAR_QUADRATURE_H
#define SPACE_MORTAR_QUADRATURE_H

#include "space/space.h"

/* Makes the points and the multipliers with which an edge on the interface follows the other patch. */
rm_status_t mortar_interface_create(pool_t *pool, run_t *run, const space_t *space, const interface_t *interface,
                                    const edge_t *following, mortar_interface_t *mortar);

#endif
