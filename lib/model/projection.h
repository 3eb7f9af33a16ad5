/* What is near a point: the closest point of a model's patches, and whether it keeps away from their boundaries. */
#ifndef MODEL_PROJECTION_H
#define MODEL_PROJECTION_H

#include "model/model.h"

/* Returns the closest point of the patch within reach of x. */
foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach);
/* Returns the closest point of all patches. On a level set only the scope's reach and `excluded` count. */
foot_t model_foot(const model_t *model, const search_scope_t *scope, const double x[3]);
/* Lists the patches that may come within reach of a box. */
rm_status_t patches_near(pool_t *pool, const model_t *model, const box_t *box, double reach, int_list_t *patches);
/* Tells whether x is farther than `margin` from all of the patch's boundary, of which a pole is no part. */
bool clear_of_boundary(const model_t *model, int patch, const double x[3], double margin);

#endif
