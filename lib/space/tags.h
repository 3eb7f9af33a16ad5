/* Cutting the sides of patches into tagged edges. */
#ifndef SPACE_TAGS_H
#define SPACE_TAGS_H

#include "space/model.h"

/* Splits the model's edges where their tags change, adds those of level sets, and lists the tags. */
rm_status_t tag_edges(pool_t *pool, model_t *model);
/* Sets each edge's share, so that a load along a joint counts once. */
void share_joint_loads(model_t *model);

#endif
