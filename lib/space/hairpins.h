/* Elements in which the surface doubles back. */
#ifndef SPACE_HAIRPINS_H
#define SPACE_HAIRPINS_H

#include "space/space.h"

/* Makes kinks of the nodes of elements with a hairpin, and adds the elements to the space's `kinks`. Its nodes are
 * numbered. RM_ERROR_UNSUPPORTED if a patch has a fold that the tangent method cannot bear. */
rm_status_t free_hairpins(pool_t *pool, space_t *space);

#endif
