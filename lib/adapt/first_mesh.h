/* The mesh with which a solve to a tolerance starts, with each patch's degree and formulation. */
#ifndef ADAPT_FIRST_MESH_H
#define ADAPT_FIRST_MESH_H

#include "analysis/problem.h"

/* Writes the first mesh's options, from the patches' lengths, curvatures and thicknesses. */
rm_status_t first_mesh(pool_t *pool, run_t *run, const problem_t *problem, mesh_options_t *options);

#endif
