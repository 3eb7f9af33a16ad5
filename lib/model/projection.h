/* The closest point of one patch of a model, and whether a point keeps away from its boundary. */
#ifndef MODEL_PROJECTION_H
#define MODEL_PROJECTION_H

#include "model/model.h"

/* Returns the closest point of the patch within reach of x. */
foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach);
/* Returns what a search of the model's locator has found, as a foot. */
foot_t hit_foot(const model_t *model, const projection_t *hit);
/* Tells whether x is farther than `margin` from all of the patch's boundary, of which a pole is no part. */
bool clear_of_boundary(const model_t *model, int patch, const double x[3], double margin);

#endif
