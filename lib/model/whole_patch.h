/* The kind of a NURBS or a map that fills its rectangle of parameters. */
#ifndef MODEL_WHOLE_PATCH_H
#define MODEL_WHOLE_PATCH_H

#include "model/patch.h"

extern const patch_kind_t WHOLE_PATCH;

#endif
