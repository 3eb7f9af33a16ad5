/* The locking-free formulation: Hellinger-Reissner in the membrane and shear forces, which are fields of their own.
 *
 * With A the stiffness of those strains, and e = strain + A^-1 (their coupling to bending) curvature, a point has
 *   share (e A e) / 2 + (1 - share) (forces . e - forces A^-1 forces / 2)
 * and what is left of the bending energy. That is consistent for any share. A small one makes the matrix
 * quasi-definite, so it has no spurious mode and needs no pivoting. See docs/theory.md, The mixed functional. */
#ifndef SHELL_MIXED_H
#define SHELL_MIXED_H

#include "shell/forms.h"

/* The forces' components along two base vectors g_a come in three groups, each in a spline space of its own:
 * n^11 and q^1; n^22 and q^2; n^12. */
enum { FORCE_GROUPS = 3 };

/* Returns the number of a group's fields. */
static inline int force_group_fields(int group) {
    return group < 2 ? 2 : 1;
}

/* What the formulation takes from the mesh at a point. */
typedef struct {
    tensor2_t base; /* g_a . e_b */
    double span;    /* the element's longer side */
} force_frame_t;

/* Adds the forces of one group's fields, in the places of their strains. They are bilinear in the base vectors,
 * and linear for the shear force, so `left` may be a slope of `right`. */
void add_group_forces(int group, const double fields[2], const tensor2_t *left, const tensor2_t *right,
                      double shear_weight, double forces[STRAINS]);
/* Takes the forces' part out of form_stiffness's modulus. */
void form_relax(const section_t *section, const force_frame_t *frame, integrand_t *form);
/* Writes (1 - share) forces . e, between the shell's fields and one group. */
void form_force_work(rm_tangent_t method, const section_t *section, const local_geometry_t *point,
                     const force_frame_t *frame, int group, integrand_t *form);
/* Writes -(1 - share) forces A^-1 forces, between two groups. */
void form_force_compliance(const section_t *section, const force_frame_t *frame, const int groups[2],
                           integrand_t *form);
/* Returns the coefficient of the ghost penalty on the forces, for elements of this size. Like their compliance, it
 * enters the matrix with a minus. See docs/theory.md, Cut cells. */
double cut_cell_compliance(const section_t *section, double size);
/* Replaces the membrane and shear strains by those that give these forces. */
void assume_strains(const section_t *section, const double forces[STRAINS], double strain[STRAINS]);

#endif
