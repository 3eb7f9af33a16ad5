/* Putting an edge that only wobbles about a parameter line onto that line. */
#ifndef HEALING_STRAIGHTEN_H
#define HEALING_STRAIGHTEN_H

#include "healing/seams.h"

/* Straightens the segments of one projected edge, which has some, if the file's curve strays from a parameter line
 * by about as little as it misses the surface, which is `deviation`. It then adds how far the edge has moved to
 * that. */
rm_status_t straighten_edge(const parameter_plane_t *plane, bezier_t *segments, int count, double *deviation);

#endif
