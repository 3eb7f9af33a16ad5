/* Narrow gaps that a mesh may hold closed. A function that reaches round the tip of a slit does so at both degrees,
 * and however short the spans across the slit are. */
#ifndef ESTIMATE_CLOSED_GAPS_H
#define ESTIMATE_CLOSED_GAPS_H

#include "estimate/indicator.h"
#include "estimate/traction.h"

/* A traction that is left on a closed slit or a small hole strains this share of the edge's length in depth, by
 * Griffith's and Kirsch's solutions. */
static const double CLOSED_GAP_DEPTH = 0.5;

/* Returns the energy, for each length of a gap's edge, that is set free if its traction strains this depth. */
double closed_gap_energy(const section_t *section, const traction_t *traction, double depth);
/* Returns how deep the shell would strain if the traction that is left at a point of a trim edge were set free, or
 * 0 if the edge faces no narrow gap there. The co-normal is in the point's frame. */
double closed_gap_depth(const patch_curve_t *edge, const mesh_point_t *point, const double conormal[2]);

#endif
