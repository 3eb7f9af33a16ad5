/* Point masses: their terms of the mass matrix, and the forces on them. See docs/theory.md, Connectors and point
 * masses. */
#ifndef ASSEMBLY_POINT_MASSES_H
#define ASSEMBLY_POINT_MASSES_H

#include "assembly/attachments.h"
#include "shell/load_forms.h"

typedef struct {
    attachment_t at;
    double mass, inertia[3][3]; /* about its point */
} point_mass_t;

typedef LIST(point_mass_t) point_masses_t;

/* Returns a point mass's term of the mass matrix. */
point_term_t point_mass_term(const point_mass_t *mass);
/* Returns what a spin takes from the stiffness through a point mass: the work that its centrifugal forces gain as
 * it moves and turns. */
point_term_t point_mass_softening_term(const point_mass_t *mass, const spin_t *spin);
/* Returns the Coriolis force and the gyroscopic moment of a point mass, for a velocity in place of the motion. The
 * term is skew. */
point_term_t point_mass_coriolis_term(const point_mass_t *mass, const spin_t *spin);
/* Copies the masses into the pool. */
rm_status_t copy_point_masses(pool_t *pool, const point_masses_t *masses, point_masses_t *copy);
/* Copies the loads into the pool, and adds a point load for what they exert on each point mass. The copy knows of
 * no rough callbacks. */
rm_status_t loads_with_weights(pool_t *pool, const model_t *model, const point_masses_t *masses,
                               const loads_t *loads, loads_t *all);

#endif
