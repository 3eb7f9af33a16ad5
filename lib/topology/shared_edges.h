/* The joints that a file asks for, by the edges that its faces share. */
#ifndef TOPOLOGY_SHARED_EDGES_H
#define TOPOLOGY_SHARED_EDGES_H

#include "model/model.h"

/* Gives the model what it needs of the input's shared edges. */
rm_status_t keep_shared_edges(pool_t *pool, const shared_edges_t *given, model_t *model);
/* Returns the joint tolerance between two patches at a point: that of the shared edge that it lies on, or else the
 * plain one. */
double tolerance_at(const model_t *model, int patch, int other, const double x[3]);

#endif
