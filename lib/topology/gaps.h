/* Finding free edges that run along a patch within the shell's thickness, and so were probably meant as joints. */
#ifndef TOPOLOGY_GAPS_H
#define TOPOLOGY_GAPS_H

#include "model/model.h"

/* The shell's thickness, which the model does not know. */
typedef struct {
    double (*at)(const void *context, const patch_location_t *place);
    const void *context;
    double greatest; /* anywhere */
} thickness_t;

/* Adds a warning for each pair of patches with such a gap, with the joint tolerance that closes it if one does. */
rm_status_t warn_of_gaps(pool_t *pool, const model_t *model, const thickness_t *thickness, warnings_t *warnings);

#endif
