/* Giving the edges their tags. */
#ifndef TOPOLOGY_TAGS_H
#define TOPOLOGY_TAGS_H

#include "model/model.h"

/* Splits the model's edges where their tags change, adds those of level sets, and lists the tags. */
rm_status_t tag_edges(pool_t *pool, model_t *model);
/* Returns the tag of the edge that lies across an interface of the kind ON_SIDE, at t on its line. */
int tag_across(const model_t *model, const interface_t *interface, double t);
/* Sets each edge's share, so that a load along a joint counts once. */
void share_joint_loads(model_t *model);

#endif
