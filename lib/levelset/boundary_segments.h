/* The bits of a level set's boundary: their points, their tags, and the chains that they make. */
#ifndef LEVELSET_BOUNDARY_SEGMENTS_H
#define LEVELSET_BOUNDARY_SEGMENTS_H

#include "levelset/background_grid.h"

/* At t from 0 to 1. Returns the length per unit of t. */
double boundary_segment_point(const background_grid_t *trace, const boundary_segment_t *boundary_segment, double t,
                              double x[3]);
/* Returns the distance, or HUGE_VAL if it is plainly over `reach`. */
double boundary_segment_nearest(const background_grid_t *trace, const boundary_segment_t *boundary_segment,
                                const double x[3], double reach, double nearest[3]);
/* Lists the tagged strokes chain by chain, each closed by -1. A chain keeps to one bound and one tag. */
rm_status_t chain_boundary_segments(pool_t *pool, const background_grid_t *trace, int_list_t *chains);

#endif
