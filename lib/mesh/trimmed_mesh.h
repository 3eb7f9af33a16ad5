/* The isogeometric mesh of a trimmed patch, whose boundary cuts through elements. */
#ifndef MESH_TRIMMED_MESH_H
#define MESH_TRIMMED_MESH_H

#include "mesh/mesh.h"

extern const mesh_kind_t TRIMMED_MESH;

#endif
