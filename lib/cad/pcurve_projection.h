/* From a file's curve to arcs in the parameter plane of a spline. */
#ifndef CAD_PCURVE_PROJECTION_H
#define CAD_PCURVE_PROJECTION_H

#include "cad/seams.h"

/* Each adds arcs to the loop, which may jump across a seam or along a pole. */
rm_status_t trace_in_plane(tracer_t *tracer, const chain_t *chain, trim_loop_t *loop);
rm_status_t trace_in_space(tracer_t *tracer, const chain_t *chain, trim_loop_t *loop);

#endif
