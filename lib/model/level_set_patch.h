/* The kind of a surface that is the zero set of a function in space. */
#ifndef MODEL_LEVEL_SET_PATCH_H
#define MODEL_LEVEL_SET_PATCH_H

#include "model/patch.h"

extern const patch_kind_t LEVEL_SET_PATCH;

#endif
