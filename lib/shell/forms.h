/* The bilinear forms of the weak problem, each at one point. A form_ function writes its entries into an
 * integrand that started as zeros. */
#ifndef SHELL_FORMS_H
#define SHELL_FORMS_H

#include "shell/section.h"

/* How w is kept tangential. */
typedef struct {
    rm_tangent_t method;
    int multiplier_offset; /* the degree of lambda_n less that of w */
    double penalty;        /* 0 for the default */
} tangency_t;

/* Writes twice the strain energy, with the method's penalty or stabilisation on the normal part of its fields. See
 * docs/theory.md, Equilibrium, and Keeping w tangential. */
void form_stiffness(const tangency_t *tangency, const section_t *section, const local_geometry_t *point,
                    integrand_t *form);
/* Adds to form_stiffness a penalty on the fields' idle part along n, for a level set, where all three components
 * are unknowns. It holds that about as stiffly as bending holds the others over a cell of this size. See
 * docs/theory.md, Cut cells. */
void form_idle_rotation(const section_t *section, double size, integrand_t *form);
/* Writes the coefficients of the ghost penalty and of TraceFEM's stabilisation, for u and for the rotation. See
 * docs/theory.md, Cut cells. */
void cut_cell_springs(const section_t *section, double size, double stiffness[2]);
/* Writes twice the kinetic energy of u + zeta w, with the tangential part of w. See docs/theory.md, Vibration and
 * buckling. */
void form_mass(rm_tangent_t method, const section_t *section, const local_geometry_t *point, integrand_t *form);
/* Writes springs on u, along the normal and in the tangent plane. See docs/theory.md, Foundations and springs. */
void form_foundation(const double stiffness[2], const local_geometry_t *point, integrand_t *form);
/* Writes the Lagrange method's constraint, (v_w . n) lambda_n. */
void form_tangency(const local_geometry_t *point, integrand_t *form);
/* Writes a tiny -lambda_n v_lambda. A multiplier of higher degree than w repeats constraints, and needs it to be
 * unique. */
void form_multiplier_damping(const section_t *section, integrand_t *form);
/* Writes the drilling spring along a kink, per length. There the nodal method's fields are a whole rotation, and
 * the spring acts between their part along n and the turn of the kink's tangent in the plane. Without it the two
 * sides would twist independently however shallow the kink; with it a kink fades into a smooth joint below a few
 * degrees. See docs/theory.md, Joints. */
void form_drilling(const section_t *section, const local_geometry_t *point, const double tangent[3],
                   integrand_t *form);
/* Returns the compliance, per length, that the drilling springs of a joint's two sides leave between their
 * twists. */
double twist_compliance(const section_t sections[2], const local_geometry_t *a, const local_geometry_t *b);

#endif
