/* Making a space, and estimating its size beforehand. */
#ifndef SPACE_SPACE_CREATE_H
#define SPACE_SPACE_CREATE_H

#include "space/space.h"

/* About how large the matrix of a discretisation is. */
typedef struct {
    double effort; /* its unknowns, each times the `unknown_cost` of its mesh */
    double entries;
} mesh_size_t;

/* Returns the kind of mesh that a patch gets. */
const mesh_kind_t *mesh_kind_for(const patch_t *patch);
/* Writes the size for the patches in `range`, with nothing large allocated. RM_ERROR_ARGUMENT once it passes 32-bit
 * indices. */
rm_status_t mesh_options_size(const model_t *model, const mesh_options_t *options, index_range_t range,
                              mesh_size_t *size);
/* Makes a space with one owner. Sets the run's `too_coarse` if it fails because the meshes cannot follow the
 * geometry. */
rm_status_t space_create(run_t *run, model_t *model, const mesh_options_t *options, space_t **space);

#endif
