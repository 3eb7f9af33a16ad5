/* A subpatch: the part of a patch that lies between drawn lines, as a patch of its own with the same parameters. */
#ifndef LINES_SUBPATCH_H
#define LINES_SUBPATCH_H

#include "model/patch.h"

/* Makes the subpatch over a region of the parent, which must outlive it. Its domain is a rectangle around the
 * region, and it is whole if the region fills that. */
rm_status_t subpatch_create(pool_t *pool, const patch_t *parent, const trimmed_region_t *region, patch_t *subpatch);

#endif
