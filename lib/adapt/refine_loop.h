/* The solve to a tolerance. */
#ifndef ADAPT_REFINE_LOOP_H
#define ADAPT_REFINE_LOOP_H

#include "adapt/step.h"

/* Fills the best solutions, with their estimates and why the refinement stopped. If it makes a mesh that the next
 * solve may start with, it writes that into `last`, whose pool the caller frees whatever the outcome. */
rm_status_t solve_to_tolerance(refinement_t *refinement, last_mesh_t *last);

#endif
