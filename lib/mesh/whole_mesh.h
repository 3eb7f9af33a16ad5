/* The isogeometric mesh of a patch that is not trimmed. */
#ifndef MESH_WHOLE_MESH_H
#define MESH_WHOLE_MESH_H

#include "mesh/mesh.h"

extern const mesh_kind_t WHOLE_MESH;

#endif
