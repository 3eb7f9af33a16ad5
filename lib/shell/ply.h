/* One orthotropic ply of a laminate. */
#ifndef SHELL_PLY_H
#define SHELL_PLY_H

#include "base/status.h"

/* A polynomial of degree 2 across a ply is known by its values on the bottom face, in the middle and on top. */
enum { PLY_HEIGHTS = 3 };

typedef struct {
    rm_ply_t given;
    double level;   /* zeta of its middle */
    double turn[2]; /* the cosine and sine from the laminate's axes to its own */
    /* [h][a][b] is the shear stress a3 at height h under a unit shear force q_b, in the laminate's axes. */
    double shear_stress[PLY_HEIGHTS][2][2];
} ply_t;

/* Checks the user's data, and gives RM_ERROR_ARGUMENT with the name of a bad member. */
rm_status_t ply_check(const rm_ply_t *given);
/* Writes the plane stresses 11, 22 and 12 from the strains 11, 22 and twice 12, in the ply's own axes. */
void ply_plane_stress(const rm_ply_t *given, const double strain[3], double stress[3]);
/* Writes the reduced stiffness Q-bar, which does the same in the laminate's axes. */
void ply_reduced_stiffness(const ply_t *ply, double stiffness[3][3]);
/* Writes the transverse shear stresses 13 and 23 in the ply's own axes, at a height from -1 to 1 across it, under a
 * shear force that is given in the laminate's axes. */
void ply_shear_stress(const ply_t *ply, double height, const double shear_force[2], double stress[2]);

#endif
