/* Finding the outer loop of a face among its boundaries, or making it from those that wind round the surface. */
#ifndef HEALING_OUTER_LOOP_H
#define HEALING_OUTER_LOOP_H

#include "healing/unroll_loops.h"

/* Takes the outer loop out of the loops, so that only the holes still have segments. The outer loop has none if it
 * is the boundary of the domain. */
rm_status_t take_outer_loop(const parameter_plane_t *plane, unrolled_loop_t *loops, int count, trim_loop_t *outer);

#endif
