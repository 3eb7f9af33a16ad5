/* The assembly structure of a STEP model: which part is placed in which, and where. */
#ifndef IO_STEP_OCCURRENCES_H
#define IO_STEP_OCCURRENCES_H

#include "io/step/parts.h"

/* Gives each part its children. RM_ERROR_FILE if a part holds itself, or they are nested past MAX_NESTING. */
rm_status_t find_occurrences(step_model_t *model);
/* Returns the map from the coordinates of an occurrence's child to those of its parent. Both are in a unit of so
 * many metres, which also stands for one that is not declared. */
affine_t occurrence_map(const occurrence_t *occurrence, double metres);
/* Returns the factor from one unit of length to another, which is 1 if either is not declared. */
double unit_factor(double from_metres, double to_metres);

#endif
