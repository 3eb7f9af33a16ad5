/* Applying loops and implicit trims to a patch with parameters. */
#ifndef MODEL_TRIMMING_H
#define MODEL_TRIMMING_H

#include "model/patch.h"

/* Writes the region that the loops and implicit trims leave of the patch, or NULL if they leave all of it. */
rm_status_t find_trimmed_region(pool_t *pool, const patch_t *patch, const trim_loops_t *loops,
                                const bounds_t *bounds, const trimmed_region_t **region);
/* Appends the cycles around the part of the patch's whole domain in which a line's function is not above 0. */
rm_status_t find_negative_side(pool_t *pool, const patch_t *patch, const implicit_function_t *psi,
                               trim_loops_t *cycles);

#endif
