/* From an input geometry to a model: all the steps of this folder, in their order. */
#ifndef TOPOLOGY_BUILD_MODEL_H
#define TOPOLOGY_BUILD_MODEL_H

#include "model/model.h"

/* Makes a model that shares no memory with the input, and has one owner. This runs the callbacks of the implicit
 * trims, the level sets and the tags. */
rm_status_t model_create(const input_geometry_t *input, model_t **model);

#endif
