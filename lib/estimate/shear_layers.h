/* The error of a shear layer that the mesh does not resolve. Without it an edge behaves as in Kirchhoff's theory,
 * which leaves a twisting moment on it. */
#ifndef ESTIMATE_SHEAR_LAYERS_H
#define ESTIMATE_SHEAR_LAYERS_H

#include "estimate/indicator.h"
#include "estimate/traction.h"

/* Adds the energy of the layer that would remove the traction's twisting moment, over this length of its edge. */
void add_shear_layer(const point_results_t *results, const traction_t *traction, double length,
                     indicator_t *indicator);

#endif
