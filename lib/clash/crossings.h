/* Finding patches that pass through each other's insides, where nothing joins them. */
#ifndef CLASH_CROSSINGS_H
#define CLASH_CROSSINGS_H

#include "model/model.h"

/* Adds a warning to the model for each pair of patches that cross. The model's edges are known. */
rm_status_t warn_of_crossings(pool_t *pool, model_t *model);

#endif
