/* The axis of a surface of revolution, and how a face's boundaries lie about it. */
#ifndef CAD_AXIS_H
#define CAD_AXIS_H

#include "cad/chain.h"

typedef struct {
    double origin[3];
    double direction[3]; /* of unit length */
} revolution_axis_t;

/* Returns the height of a point along the axis, and writes the vector from the axis to the point. */
double axis_coordinates(const revolution_axis_t *axis, const double x[3], double radial[3]);
/* Returns whether the boundaries in space go round the axis an odd number of times, so that the face has a pole. */
bool boundaries_enclose_axis(const face_boundaries_t *boundaries, const revolution_axis_t *axis);

#endif
