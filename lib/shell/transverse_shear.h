/* A laminate's transverse shear stresses and shear stiffness, from equilibrium through its thickness. See
 * "Transverse shear of a laminate" in docs/theory.md. */
#ifndef SHELL_TRANSVERSE_SHEAR_H
#define SHELL_TRANSVERSE_SHEAR_H

#include "shell/ply.h"

/* Fills each ply's shear stresses under unit shear forces. `compliance` is the inverse of the ABD matrix. */
void find_shear_stresses(int count, ply_t *plies, const double compliance[6][6]);
/* Writes the shear stiffness that stores the same energy as the plies' shear stresses do. */
void equivalent_shear_stiffness(int count, const ply_t *plies, double stiffness[2][2]);

#endif
