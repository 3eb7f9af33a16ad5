/* The orientation that IGES solids (186) and shells (514) give to their faces. */
#ifndef IO_IGES_SHELLS_H
#define IO_IGES_SHELLS_H

#include "io/iges/entities.h"

/* The parameters of a face (510). */
enum { FACE_SURFACE = 1, FACE_LOOP_COUNT = 2, FACE_FIRST_IS_OUTER = 3, FACE_LOOPS = 4 };

/* A loop (508) counts its edges, and lists them. These are the offsets within the parameters of one. Each of its
 * curves in the parameter plane is a flag and a pointer. */
enum { EDGE_IS_VERTEX, EDGE_LIST, EDGE_NUMBER, EDGE_FORWARD, EDGE_PCURVE_COUNT, EDGE_PCURVES };

/* Sets the `sense` of every face (510) that a shell lists. Call it once the shells' pointers are known to be sound.
 */
rm_status_t iges_orient_faces(iges_t *iges);

#endif
