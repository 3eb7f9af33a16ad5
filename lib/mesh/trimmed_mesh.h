/* The isogeometric mesh of a trimmed patch, whose boundary cuts through elements. */
#ifndef MESH_TRIMMED_MESH_H
#define MESH_TRIMMED_MESH_H

#include "mesh/mesh.h"

extern const mesh_kind_t TRIMMED_MESH;

/* Writes the numbers of a subcell's Gauss points: from its floor to its roof, which runs fastest, and along those.
 * Along a slanted side, the degrees of the two directions add up. */
static inline void subcell_point_counts(const mesh_t *mesh, int counts[2]) {
    counts[0] = mesh->degree + 1;
    counts[1] = min_int(2 * mesh->degree + 1, MAX_GAUSS);
}

#endif
