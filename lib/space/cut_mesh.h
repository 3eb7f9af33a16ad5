/* Meshes whose cells the surface, or its boundary, cuts through. */
#ifndef SPACE_CUT_MESH_H
#define SPACE_CUT_MESH_H

#include "space/space.h"

/* Finds what is kept of each element of a trimmed patch's mesh, and adds the cut ones to the space's rule. */
rm_status_t trim_mesh(pool_t *pool, run_t *run, int patch, space_t *space);
/* Makes a level set's mesh, all but its nodes. */
rm_status_t tracefem_mesh(pool_t *pool, run_t *run, int patch, const patch_mesh_options_t *request, space_t *space);
/* Gives the functions of a level set's cells the next nodes. */
rm_status_t number_tracefem_nodes(pool_t *pool, mesh_t *mesh, int *count);
/* About how many nodes, and pairs of them, a level set's mesh has. */
rm_status_t tracefem_size(const patch_t *patch, const patch_mesh_options_t *request, double *nodes, double *pairs);
/* On a trimmed mesh, a site on the boundary or just outside it moves to the nearest element that is kept. */
location_t kept_location(const mesh_t *mesh, location_t location);

#endif
