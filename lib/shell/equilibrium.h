/* Equilibrium in strong form: docs/theory.md, Residuals, and the paper's section 3.4. */
#ifndef SHELL_EQUILIBRIUM_H
#define SHELL_EQUILIBRIUM_H

#include "shell/section.h"

/* Writes the left-hand sides, which equal -f and -c:
 *   force    div n_real + Q . div q + H . (q . n)
 *   moment   P . div m - q . n
 * The point and the motion are of second order. `forces` is NULL, or the locking-free
 * formulation's own with their slopes. */
void equilibrium(const section_t *section, const section_slope_t slopes[2], const local_geometry_t *point,
                 const motion_t *motion, const double (*forces)[STRAINS], double force[3], double moment[3]);

#endif
