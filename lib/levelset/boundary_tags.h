/* Applies the user's tag callbacks to the boundary segments of a level set. */
#ifndef LEVELSET_BOUNDARY_TAGS_H
#define LEVELSET_BOUNDARY_TAGS_H

#include "host/tag_rules.h"
#include "levelset/background_grid.h"

/* Gives each boundary segment of the grid its tag, and splits those within which the tag changes. */
rm_status_t tag_boundary_segments(pool_t *pool, const level_set_t *level_set, int patch, const tag_rules_t *rules,
                                  background_grid_t *grid);

#endif
