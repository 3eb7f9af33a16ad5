/* The bilinear forms of the weak problem, each at one point. */
#ifndef SHELL_FORMS_H
#define SHELL_FORMS_H

#include "shell/section.h"

/* How w is kept tangential. */
typedef struct {
    rm_tangent_t method;
    int multiplier_offset; /* the degree of lambda_n less that of w */
    double penalty;        /* 0 for the default */
} tangency_t;

/* Twice the strain energy, with the method's penalty or stabilisation on the normal part of its fields. */
void form_stiffness(const tangency_t *tangency, const section_t *section, const local_geometry_t *point,
                    integrand_t *form);
/* On a level set all three components of the fields are unknowns. This holds the idle one along n, about as stiffly
 * as bending holds the others over a cell of this size. It follows form_stiffness. */
void form_idle_rotation(const section_t *section, double size, integrand_t *form);
/* What the stabilisations of cut cells put on u and on the rotation, for each unit of their squares. They are a
 * small part of a cell's bending stiffness, as they serve only to keep the matrix regular: the supports
 * need none. */
void cut_cell_springs(const section_t *section, double size, double stiffness[2]);
/* Twice the kinetic energy of u + zeta w, with the tangential part of w. */
void form_mass(rm_tangent_t method, const section_t *section, const local_geometry_t *point, integrand_t *form);
/* What membrane forces take from the stiffness: -n_ab D_a u . D_b u. */
void form_prestress(const tensor2_t *forces, integrand_t *form);
/* Springs on u, along the normal and in the tangent plane. */
void form_foundation(const double stiffness[2], const local_geometry_t *point, integrand_t *form);
/* (v_w . n) lambda_n */
void form_tangency(const local_geometry_t *point, integrand_t *form);
/* A multiplier of higher degree than w repeats constraints. This tiny -lambda_n v_lambda makes it unique. */
void form_multiplier_damping(const section_t *section, integrand_t *form);
/* Along a kink, per length, where the nodal method's fields are a whole rotation: a soft spring between their part
 * along n and the turn of the kink's tangent in the plane. Without it the two sides would twist independently
 * however shallow the kink; with it a kink fades into a smooth joint below a few degrees. */
void form_drilling(const section_t *section, const local_geometry_t *point, const double tangent[3],
                   integrand_t *form);
/* What those springs on two sides come to between their twists, per length. */
double twist_compliance(const section_t sections[2], const local_geometry_t *a, const local_geometry_t *b);

#endif
