/* The warning of a fold that was small enough to pass. */
#ifndef MODEL_FOLD_WARNING_H
#define MODEL_FOLD_WARNING_H

#include "base/warnings.h"
#include "model/patch.h"

/* Adds a warning for each of the user's patches whose fold is not negligible. */
rm_status_t warn_of_folds(pool_t *pool, int count, const patch_t *patches, warnings_t *warnings);

#endif
