/* The nearest point of one patch of any kind, and whether a point keeps away from its rim. */
#ifndef MODEL_PROJECTION_H
#define MODEL_PROJECTION_H

#include "model/model.h"

/* The foot of the perpendicular from a point, or else the nearest point of the rim. */
typedef struct {
    patch_location_t place; /* its patch is -1 if nothing is in reach */
    double x[3], normal[3], distance;
} foot_t;

/* Returns the nearest point of the patch within reach of x. */
foot_t patch_foot(const model_t *model, int patch, const double x[3], double reach);
/* Returns what a search of the model's locator has found, as a foot. */
foot_t hit_foot(const model_t *model, const projection_t *hit);
/* Tells whether x is farther than `margin` from all of the patch's sides, borders or boundary, poles apart. */
bool clear_of_rim(const model_t *model, int patch, const double x[3], double margin);

#endif
