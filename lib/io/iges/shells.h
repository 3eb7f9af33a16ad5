/* The orientation that IGES solids (186) and shells (514) give to their faces. */
#ifndef IO_IGES_SHELLS_H
#define IO_IGES_SHELLS_H

#include "io/iges/records.h"

/* Sets the `sense` of every face (510) that a shell lists. Call it once the shells' pointers are known to be sound.
 */
rm_status_t iges_orient_faces(iges_t *iges);

#endif
