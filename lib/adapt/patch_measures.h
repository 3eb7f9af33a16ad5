/* Rough measures of a patch with parameters, from a few samples. They serve only to choose the first mesh. */
#ifndef ADAPT_PATCH_MEASURES_H
#define ADAPT_PATCH_MEASURES_H

#include "analysis/problem.h"

/* Writes the least thickness that is found on a patch. */
rm_status_t patch_least_thickness(const problem_t *problem, int patch, double *least);
/* Returns the angle through which the tangent or the normal turns along direction d, in the part that is kept. */
double patch_turning(const patch_t *patch, int d);

#endif
