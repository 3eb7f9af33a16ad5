/* One face of an IGES file: a surface, with the boundaries that trim it. */
#ifndef IO_IGES_FACES_H
#define IO_IGES_FACES_H

#include "io/iges/entities.h"

/* Reads a bare surface, a trimmed one (143, 144, 510) or a plane with holes (402), places it by `outer`, which may
 * be NULL, and adds it to the reader. Its name follows those `above` it. */
rm_status_t iges_add_face(iges_t *iges, entity_t *entity, const affine_t *outer, const name_path_t *above);

#endif
