/* The faces of a STEP part, from its solids, shells and sets of surfaces. */
#ifndef IO_STEP_BODIES_H
#define IO_STEP_BODIES_H

#include "io/step/parts.h"

/* Lists the faces of a part, each once. What cannot be listed is refused, or skipped as a bad face is. */
rm_status_t list_faces(step_model_t *model, int part);
/* Lists in a new part the faces that no part has listed, less those of datum planes and annotation. Faults are
 * passed over if `quietly`. */
rm_status_t list_loose_faces(step_model_t *model, bool quietly, int *part);

#endif
