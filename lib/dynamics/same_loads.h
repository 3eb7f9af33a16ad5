/* Telling whether loads are those that an earlier step has seen. */
#ifndef DYNAMICS_SAME_LOADS_H
#define DYNAMICS_SAME_LOADS_H

#include "assembly/loads.h"

/* Makes `kept` a copy of the loads. It reuses the room that it has, and takes more from the pool. */
rm_status_t keep_loads(pool_t *pool, const loads_t *loads, loads_t *kept);
/* Returns whether two sets have the same loads in the same order. Callbacks are compared, and not asked. */
bool same_loads(const loads_t *a, const loads_t *b);

#endif
