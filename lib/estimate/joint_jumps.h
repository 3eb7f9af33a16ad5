/* The error of joints whose meshes do not match: they hold in the mean, so the two sides may part in between. */
#ifndef ESTIMATE_JOINT_JUMPS_H
#define ESTIMATE_JOINT_JUMPS_H

#include "estimate/indicator.h"
#include "estimate/point_forces.h"

/* Adds the energy that it would take to close each jump to the indicator, on the side with the longer spans. It
 * also requires shorter spans of a side that is much the coarser. */
rm_status_t add_joint_jumps(run_t *run, const point_forces_t *points, const solution_t *solution,
                            indicator_t *indicator);

#endif
