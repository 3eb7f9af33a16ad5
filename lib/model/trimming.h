/* Applying loops and bounds to a patch of any kind, and integrating over what is left. */
#ifndef MODEL_TRIMMING_H
#define MODEL_TRIMMING_H

#include "model/patch.h"

typedef LIST(implicit_function_t) bounds_t;

/* Gives the patch its region, or its survey. The bounds must outlive it. */
rm_status_t patch_trim(pool_t *pool, const trim_loops_t *loops, const bounds_t *bounds, patch_t *patch);

/* The integrals of 1, of n, and of x . n. */
typedef struct {
    double area, normal[3], flux;
} integrals_t;

/* Of a trimmed patch or a whole one; a level set has only its area. */
rm_status_t patch_integrals(const patch_t *patch, int points, integrals_t *sum);
int patch_component_count(const patch_t *patch);
/* At a site on the exact surface or on a mesh. */
int patch_component(const patch_t *patch, const location_t *location);

#endif
