/* From elastic strains to resultants: docs/theory.md, Strains and resultants, and the paper's sections 3.2
 * and 3.3. Strains, resultants and inertias are about the surface, wherever the section's middle lies. */
#ifndef SHELL_SECTION_H
#define SHELL_SECTION_H

#include "shell/layup.h"
#include "shell/offset.h"

typedef struct {
    double young, poisson, density, expansion;
} material_t;

/* The section at one point. */
typedef struct {
    material_t material;
    double thickness;
    double shear_factor;   /* the user's, or 0 for the shear stiffness from equilibrium */
    const layup_t *layup;  /* in place of the material's moduli and density, or NULL */
    double fibre[2];       /* the cosine and sine from e_1 to the layup's direction */
    double temperature[2]; /* the rise in temperature, and its gradient along n */
    double crumpling;      /* 0, or how far the bending strain is discounted: by 1 / (1 + crumpling) */
    offset_t offset;       /* to its middle, to which the members above refer */
} section_t;

/* D_c of what varies in a section. */
typedef struct {
    double thickness, fibre_angle, temperature[2];
} section_slope_t;

typedef struct {
    tensor2_t n_effective, n_real, m;
    double q[2]; /* q . n */
} resultants_t;

/* Returns the tensor of the components 11, 22 and 12. */
static inline tensor2_t symmetric_tensor(const double *packed) {
    return (tensor2_t){{{packed[0], packed[2]}, {packed[2], packed[1]}}};
}

/* Returns the section as it is about its own middle. */
static inline section_t section_centred(const section_t *section) {
    section_t centred = *section;
    centred.offset.distance = 0;
    return centred;
}

/* Returns the centred section, and writes the strains of its middle from those of the surface. */
section_t section_middle(const section_t *section, const double strain[STRAINS], double of_middle[STRAINS]);
/* Writes the resultants of the section's middle, about that, from the strains of the surface. */
void section_middle_forces(const section_t *section, const double strain[STRAINS], double force[STRAINS]);
/* Returns G t, or the like of a layup: a force per length, and the scale of penalties and stabilisations. */
double section_shear_scale(const section_t *section);
/* Writes the non-zero entries of the matrix from strains to resultants. */
void section_stiffness(const section_t *section, double modulus[MAX_ROWS][MAX_ROWS]);
/* Writes the resultants that work on the strains, in the strains' places. */
void section_forces(const section_t *section, const double strain[STRAINS], double force[STRAINS]);
/* Returns the resultants of an elastic strain as tensors, with the real normal force. */
resultants_t section_resultants(const section_t *section, const local_geometry_t *point,
                                const double strain[STRAINS]);
/* Returns D_c of the resultants, from the elastic strain and its own. Needs second order. */
resultants_t section_resultants_slope(const section_t *section, const section_slope_t *slope,
                                      const local_geometry_t *point, const double strain[STRAINS],
                                      const double strain_slope[STRAINS], int c);
/* Returns the membrane forces of an elastic strain, as form_prestress takes them. */
tensor2_t section_prestress(const section_t *section, const double strain[STRAINS]);
/* Writes the integrals of density times 1, zeta and zeta^2, with zeta from the surface. */
void section_inertia(const section_t *section, double inertia[3]);

#endif
