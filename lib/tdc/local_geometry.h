/* The surface at a point, with no trace of where it came from: all that the shell equations may know of it. */
#ifndef TDC_LOCAL_GEOMETRY_H
#define TDC_LOCAL_GEOMETRY_H

#include "tdc/jet.h"

typedef struct {
    double x[3];
    double e[2][3]; /* any orthonormal tangents with e_1 x e_2 = n, so that P = e_a e_a */
    jet_t n;        /* the normal; its first derivatives are H e_a */
    jet_t guide[2]; /* tangent fields, set only for the tangent methods that build on them */
} local_geometry_t;

/* A tangential tensor A_ab e_a e_b. */
typedef struct {
    double c[2][2];
} tensor2_t;

/* H = grad_dir(n) */
tensor2_t point_weingarten(const local_geometry_t *point);
/* D_c of the components of H, in a frame that does not turn in its plane at the point. Needs second order. */
tensor2_t point_weingarten_slope(const local_geometry_t *point, int c);
/* The unit direction in which H's eigenvalue is greatest. Returns the difference of the two eigenvalues. */
double point_principal_direction(const local_geometry_t *point, double direction[3]);

void vector_to_global(const local_geometry_t *point, const double components[2], double vector[3]);
void tensor_to_global(const local_geometry_t *point, const tensor2_t *tensor, double global[9]);

#endif
