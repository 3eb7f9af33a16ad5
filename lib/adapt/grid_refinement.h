/* The background grids of a model's level sets in a solve to a tolerance. first_mesh and marking lay out the
 * knots of the other patches. */
#ifndef ADAPT_GRID_REFINEMENT_H
#define ADAPT_GRID_REFINEMENT_H

#include "estimate/indicator.h"

/* Gives each level set the cells of its first mesh. */
void first_grids(const model_t *model, mesh_options_t *options);
/* Returns the sum of the errors on the level sets. */
double error_on_grids(const indicator_t *indicator);
/* Gives each level set the cells that are expected to divide its error by `reduction`, but at most `most_growth`
 * times its nodes. The options are those of the indicator's space. */
void refine_grids(const indicator_t *indicator, double reduction, double most_growth, mesh_options_t *options);

#endif
