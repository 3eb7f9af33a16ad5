/* The points at which a solution's stresses grow without bound as its mesh is refined, and RM_FIELD_SINGULARITY:
 * docs/theory.md, Singular points. */
#ifndef RESULTS_SINGULAR_POINTS_H
#define RESULTS_SINGULAR_POINTS_H

#include "analysis/point_results.h"
#include "analysis/problem.h"

/* Gives solutions of a problem, which share their space, the zones around their singular points. */
rm_status_t find_singular_zones(const problem_t *problem, run_t *run, int count, solution_t *solutions);
/* Returns whether a point, whose results have the strains, lies in a zone whose singular stresses it carries. */
bool is_beside_singular_point(const point_results_t *results);

#endif
