/* Telling whether loads are those that an earlier step has seen. */
#ifndef DYNAMICS_SAME_LOADS_H
#define DYNAMICS_SAME_LOADS_H

#include "assembly/loads.h"

/* Returns whether two sets have the same loads in the same order. Callbacks are compared, and not asked. */
bool same_loads(const loads_t *a, const loads_t *b);

#endif
