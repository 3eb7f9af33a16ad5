/* The surface at a point, in the terms of the tangential differential calculus (TDC): all that the shell equations
 * may know of it. It does not tell whether it came from a parametrisation (chart.h) or a level set (implicit.h).
 * The symbols are those of docs/theory.md, Surface operators, and of the paper's section 2.
 *
 *     P = I - n (x) n = e_a (x) e_a      the projector onto the tangent plane
 *     grad f = e_a D_a f                 the tangential gradient
 *     grad_dir(u) = D_a u (x) e_a        the directional gradient; the covariant one is P grad_dir(u)
 *     H = grad_dir(n)                    the Weingarten map
 *
 * Repeated indices a and b are summed over the two tangents. */
#ifndef TDC_LOCAL_GEOMETRY_H
#define TDC_LOCAL_GEOMETRY_H

#include "tdc/jet.h"

typedef struct {
    double x[3];
    double e[2][3]; /* any orthonormal tangents with e_1 x e_2 = n */
    jet_t n;        /* the normal; its first derivatives are H e_a */
    jet_t guide[2]; /* tangent fields, set only for the tangent methods that build on them */
} local_geometry_t;

/* A tangential tensor A = P A P, by its components in A_ab e_a (x) e_b. */
typedef struct {
    double c[2][2];
} tensor2_t;

/* Returns the Weingarten map, H_ab = e_a . D_b n. */
tensor2_t point_weingarten(const local_geometry_t *point);
/* Returns D_c H_ab = e_a . D_b D_c n, in a frame that does not turn in its plane at the point. The normal's jet
 * must be of second order. */
tensor2_t point_weingarten_slope(const local_geometry_t *point, int c);
/* Writes the unit direction in which H's eigenvalue is greatest, and returns the difference of the eigenvalues. */
double point_principal_direction(const local_geometry_t *point, double direction[3]);

/* Writes the tangent vector v_a e_a in global axes. */
void vector_to_global(const local_geometry_t *point, const double components[2], double vector[3]);
/* Writes the tangential tensor A_ab e_a (x) e_b in global axes, row by row. */
void tensor_to_global(const local_geometry_t *point, const tensor2_t *tensor, double global[9]);

#endif
