/* From a file's curve to a pcurve: Bezier segments in the parameter plane of a spline. */
#ifndef HEALING_PCURVE_PROJECTION_H
#define HEALING_PCURVE_PROJECTION_H

#include "cad/chain.h"
#include "healing/seams.h"

/* Appends to the loop a curve that is given in the file's parameters of the surface. The loop may then jump across
 * a seam or along a pole. */
rm_status_t pcurve_from_parameters(const parameter_plane_t *plane, const chain_t *chain, trim_loop_t *loop);
/* Appends to the loop the projection of a curve in space. The loop may then jump across a seam or along a pole. */
rm_status_t pcurve_from_space(parameter_plane_t *plane, const chain_t *chain, trim_loop_t *loop);

#endif
