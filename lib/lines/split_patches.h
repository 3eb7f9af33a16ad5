/* Putting subpatches in place of the patches that drawn lines pass through. The search for interfaces then joins
 * them, so a line is a joint: docs/theory.md, Lines inside a face. */
#ifndef LINES_SPLIT_PATCHES_H
#define LINES_SPLIT_PATCHES_H

#include "lines/split_regions.h"

/* Splits the model's trimmed patches along its lines, and numbers them all. `splits` gets the lines that bound
 * each patch of the model, and lives in `scratch`. RM_ERROR_UNSUPPORTED for a line on a level set. */
rm_status_t split_patches(pool_t *pool, pool_t *scratch, model_t *model, const split_record_t ***splits);
/* Checks that lines can be drawn on the patch with this number, or gives RM_ERROR_UNSUPPORTED. */
rm_status_t check_takes_lines(const patch_t *patch, int number);

#endif
