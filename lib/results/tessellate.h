/* Flat cells over a whole model or space, for pictures. */
#ifndef RESULTS_TESSELLATE_H
#define RESULTS_TESSELLATE_H

#include "space/space.h"

/* Makes the cells of all patches' exact surfaces, patch by patch. */
rm_status_t tessellate_model(pool_t *pool, const model_t *model, tessellation_t *tessellation);
/* Makes the cells of all meshes, patch by patch. They are fine enough to show the fields too. */
rm_status_t tessellate_space(pool_t *pool, const space_t *space, tessellation_t *tessellation);
/* Returns the edge on which a vertex lies, or NULL. At a corner, a joint goes before a free edge. */
const edge_t *edge_under(const model_t *model, const vertex_t *vertex);

#endif
