/* A section whose middle lies off the surface. That middle is the parallel surface x + e n, which moves by u + e w.
 * Its strains are a linear map T of the surface's own. See docs/theory.md, Offsets. */
#ifndef SHELL_OFFSET_H
#define SHELL_OFFSET_H

#include "shell/strain.h"

/* The least that a length on the surface shrinks to on the section's middle. At 0 the middle folds over. */
static const double LEAST_OFFSET_STRETCH = 0.1;

/* The step from one surface to a parallel one, at a point. Both have the same frame. */
typedef struct {
    double distance;     /* e, along n; 0 for a centred section */
    tensor2_t curvature; /* the Weingarten map of the surface that it starts from */
} offset_t;

/* Returns the offset by a distance at a point. Where that would shrink a length to less than LEAST_OFFSET_STRETCH,
 * the surface counts as less sharply curved. */
offset_t offset_at(double distance, const local_geometry_t *point);
/* Writes the distance times each principal curvature at a point, the greater first. A length in that direction
 * grows by this share. */
void offset_growth(double distance, const local_geometry_t *point, double growth[2]);
/* Returns the step back, whose curvature is that of the middle. */
offset_t offset_reversed(const offset_t *offset);
/* Writes the offset a little behind the point and a little ahead, along e_c, and returns the length between the
 * two. Their difference gives what the change in curvature adds to a slope. Needs second order. */
double offsets_beside(const offset_t *offset, const local_geometry_t *point, int c, offset_t beside[2]);

/* Returns J, the area of the middle for a unit area of the surface. */
double offset_area(const offset_t *offset);
/* Writes T strain, the strains of the middle. The two arrays may be the same. */
void offset_strain(const offset_t *offset, const double strain[STRAINS], double of_middle[STRAINS]);
/* Adds J T^T forces: the resultants about the surface that do the same work as those of the middle. */
void add_offset_forces(const offset_t *offset, const double of_middle[STRAINS], double forces[STRAINS]);
/* Replaces the stiffness C of the middle by J T^T C T, that about the surface. */
void offset_stiffness(const offset_t *offset, double modulus[MAX_ROWS][MAX_ROWS]);
/* Replaces the inertias about the middle by those about the surface, for a unit area of that. */
void offset_inertia(const offset_t *offset, double inertia[3]);
/* Returns the middle's membrane forces as they work on gradients along the surface. */
tensor2_t offset_membrane_forces(const offset_t *offset, const tensor2_t *of_middle);

#endif
