/* The kind of a NURBS or a map of which loops or implicit trims leave a region. */
#ifndef MODEL_TRIMMED_PATCH_H
#define MODEL_TRIMMED_PATCH_H

#include "model/patch.h"

extern const patch_kind_t TRIMMED_PATCH;

#endif
