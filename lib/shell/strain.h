/* The shell's strains: docs/theory.md, Strains and resultants, and the paper's section 3.1. They are given in the
 * frame e_1, e_2. */
#ifndef SHELL_STRAIN_H
#define SHELL_STRAIN_H

#include "shell/integrand.h"
#include "shell/tangent.h"

/* Membrane and bending strains come as 11, 22 and twice 12; the shear strain as gamma_1, gamma_2. The same
 * places hold the resultants that work on them: 11, 22, 12, and q . n. */
enum { MEMBRANE = 0, BENDING = 3, SHEAR = 6, STRAINS = 8 };

/* Returns whether a row is one of the three bending strains, or of the moments. */
static inline bool is_bending_row(int row) {
    return row >= BENDING && row < SHEAR;
}

/* The displacement and the difference vector at a point. */
typedef struct {
    jet_t u, w;
} motion_t;

/* Writes the strains as an operator on u and on the tangent method's fields. */
void strain_operator(rm_tangent_t method, const local_geometry_t *point, operator_t *B);
/* Writes the strains of a motion. */
void strain_of(const local_geometry_t *point, const motion_t *motion, double strain[STRAINS]);
/* Writes D_c of the strains, in a frame that does not turn in its plane at the point. Needs second order. */
void strain_slope(const local_geometry_t *point, const motion_t *motion, int c, double slope[STRAINS]);

#endif
