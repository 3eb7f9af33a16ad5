/* Finding patches that lie on each other over an area, so that the shell is there twice. */
#ifndef CLASH_OVERLAPS_H
#define CLASH_OVERLAPS_H

#include "model/model.h"

/* Adds a warning to the model for each pair of patches that overlap. The model's edges are known. */
rm_status_t warn_of_overlaps(pool_t *pool, model_t *model);

#endif
