/* The segments of a level set's boundary as curves, and the chains that they make. A segment is the polynomial
 * through its Gauss points, with a parameter t from 0 to 1. */
#ifndef LEVELSET_BOUNDARY_SEGMENTS_H
#define LEVELSET_BOUNDARY_SEGMENTS_H

#include "levelset/background_grid.h"

/* Writes the segment's point at t, and returns its length per unit of t there. */
double boundary_segment_point(const background_grid_t *grid, const boundary_segment_t *segment, double t,
                              double x[3]);
/* Returns the segment's length. */
double boundary_segment_length(const boundary_segment_t *segment);
/* Writes the segment's point that is nearest to x, and returns its distance. If that is plainly over `reach`, it
 * writes nothing and returns HUGE_VAL. */
double boundary_segment_nearest(const background_grid_t *grid, const boundary_segment_t *segment, const double x[3],
                                double reach, double nearest[3]);
/* Appends the numbers of the segments chain by chain, with NO_SEGMENT of base/chains.h after each chain. A
 * chain keeps to one bound and one tag. */
rm_status_t chain_boundary_segments(pool_t *pool, const background_grid_t *grid, int_list_t *chains);

#endif
