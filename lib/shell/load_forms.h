/* What loads take from the stiffness, each at one point: through the membrane forces that they cause, and because
 * they change as the shell moves. Each form writes its entries into an integrand that started as zeros. See
 * docs/theory.md, Preloads. */
#ifndef SHELL_LOAD_FORMS_H
#define SHELL_LOAD_FORMS_H

#include "shell/section.h"

/* A spin's acceleration at x is W x - W x_0, with W = |Omega|^2 I - Omega Omega and x_0 on the axis. Those of
 * several spins add up. */
typedef struct {
    double gradient[3][3];      /* W */
    double at_origin[3];        /* -W x_0 */
    double angular_velocity[3]; /* Omega */
} spin_t;

/* Adds a spin that is given as a point on its axis, and then its angular velocity. */
void spin_add(const double given[6], spin_t *sum);
/* Adds a spin's force per area, and its moment, on a section with these inertias at x. */
void add_spin_wrench(const spin_t *spin, const double x[3], const double normal[3], const double inertia[3],
                     double force[3], double moment[3]);

/* Writes -N_ab D_a v . D_b v, with v = u + offset w: the geometric stiffness, negated. */
void form_prestress(rm_tangent_t method, const local_geometry_t *point, double offset, const tensor2_t *forces,
                    integrand_t *form);
/* Writes the symmetric part of the work that a follower pressure gains as the surface turns and stretches. */
void form_follower_pressure(rm_tangent_t method, const local_geometry_t *point, double offset, double pressure,
                            integrand_t *form);
/* Writes the skew part of that work. The matrices cannot hold it. */
void form_skew_pressure(const local_geometry_t *point, double pressure, integrand_t *form);
/* Writes `factor` times the spin softening: the work that the centrifugal force gains as the mass moves. */
void form_spin_softening(rm_tangent_t method, const local_geometry_t *point, const section_t *section,
                         const spin_t *spin, double factor, integrand_t *form);
/* Writes the work of the Coriolis force, for a velocity in place of the displacement. It is skew. */
void form_coriolis(rm_tangent_t method, const local_geometry_t *point, const section_t *section, const spin_t *spin,
                   integrand_t *form);
/* Returns the value of form_follower_pressure for a motion with itself, under a unit pressure and with no offset.
 */
double follower_pressure_work(const local_geometry_t *point, const motion_t *motion);

#endif
