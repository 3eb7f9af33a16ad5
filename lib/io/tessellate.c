/* A fine grid of flat cells over a space. Each patch's kind of mesh draws its own. */
#include "io/tessellate.h"

rm_status_t tessellation_create(pool_t *pool, const space_t *space, tessellation_t *tessellation) {
    *tessellation = (tessellation_t){0};
    for (int patch = 0; patch < space->model->patch_count; patch++) {
        const mesh_t *mesh = &space->meshes[patch];
        TRY(mesh->kind->tessellate(pool, mesh, tessellation));
    }
    return RM_OK;
}
