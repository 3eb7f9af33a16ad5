/* The force and the moment on an edge, and the stiffnesses that answer them. */
#ifndef ESTIMATE_TRACTION_H
#define ESTIMATE_TRACTION_H

#include "results/fields.h"

/* The resultants on a cut, less its load. */
typedef struct {
    double conormal[2]; /* in the point's frame */
    double across[3];   /* the same in global axes */
    double force[3];    /* in the tangent plane */
    double shear_force; /* along the normal */
    double bending, twisting;
} traction_t;

/* Returns the resultants on a cut with this triad, less the force and the moment of the load on it. */
traction_t traction_at(const point_results_t *results, const oriented_point_t *triad, const double load[WRENCH]);
/* Returns twice the energy per area of the strain that answers the force in the plane and the bending moment. */
double traction_work(const section_t *section, const traction_t *traction);
/* Returns the centred section's stiffness against one strain, in the frame whose first axis is the co-normal. */
double stiffness_across(const section_t *section, const double conormal[2], int row);
/* Writes the unit vector, in the point's frame, along a vector's tangential part. */
void unit_components(const local_geometry_t *point, const double vector[3], double components[2]);

#endif
