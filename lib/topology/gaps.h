/* Finding free edges that run along a patch within the shell's thickness, and so were probably meant as joints. */
#ifndef TOPOLOGY_GAPS_H
#define TOPOLOGY_GAPS_H

#include "clash/gap_probe.h"

/* Adds a warning for each pair of patches with such a gap, with the joint tolerance that closes it if one does. */
rm_status_t warn_of_gaps(pool_t *pool, const model_t *model, const thickness_t *thickness, warnings_t *warnings);

#endif
