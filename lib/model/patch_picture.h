/* The picture of a patch's exact surface and of its boundary, for any kind of patch. */
#ifndef MODEL_PATCH_PICTURE_H
#define MODEL_PATCH_PICTURE_H

#include "model/patch.h"
#include "tessellation/tessellation.h"

/* Adds the vertices and cells of the exact surface. */
rm_status_t tessellate_patch(pool_t *pool, const indexed_patch_t *on, tessellation_t *tessellation);
/* Adds the vertices and chords of a stretch of the patch's boundary. */
rm_status_t tessellate_curve(pool_t *pool, const indexed_patch_t *on, const patch_curve_t *stretch,
                             tessellation_t *tessellation);

#endif
