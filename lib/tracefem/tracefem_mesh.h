/* The TraceFEM mesh of a level set: the cells of a background grid that its surface cuts. */
#ifndef TRACEFEM_TRACEFEM_MESH_H
#define TRACEFEM_TRACEFEM_MESH_H

#include "mesh/mesh.h"

extern const mesh_kind_t TRACEFEM_MESH;

#endif
