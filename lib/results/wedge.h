/* Whether the stresses at the tip of a wedge are bounded: docs/theory.md, Singular points. */
#ifndef RESULTS_WEDGE_H
#define RESULTS_WEDGE_H

#include <stdbool.h>

/* In radians, 6 degrees. This far past a critical angle the stresses grow by under a tenth each time the elements
 * are halved. It also covers the faults in the angles of CAD models. */
static const double ANGLE_MARGIN = 0.105;

/* What one side of a wedge holds of a vector in its plane: nothing, the part along the side, that across it, or
 * both. The vector is the displacement, or the difference vector. */
typedef enum { SIDE_FREE, SIDE_HELD_ALONG, SIDE_HELD_ACROSS, SIDE_CLAMPED, SIDE_CONDITIONS } side_condition_t;

/* Returns whether an isotropic wedge in plane stress, with this inner angle, has a singular stress field. */
bool plane_wedge_is_singular(side_condition_t first, side_condition_t second, double angle, double poisson);
/* Returns whether the shear force can be singular in a wedge whose sides hold the deflection, or do not. */
bool shear_wedge_is_singular(bool first_held, bool second_held, double angle);

#endif
