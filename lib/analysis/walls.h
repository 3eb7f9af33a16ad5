/* The section of each patch, on a space. */
#ifndef ANALYSIS_WALLS_H
#define ANALYSIS_WALLS_H

#include "element/loads.h"
#include "shell/section.h"
#include "space/sampled.h"

/* A modulus or a constant thickness of 0 is one that has not been set. A layup goes before both. */
typedef struct {
    material_t material;
    source_t thickness;
    const layup_t *layup;
    source_t fibre;
    double foundation[2]; /* along the normal, and in the tangent plane */
} wall_t;

/* It calls no callback once it is made, so what a solution shows cannot change behind its back. */
typedef struct {
    const space_t *space;
    wall_t *of; /* each patch */
    double shear_factor;
    sampled_t thickness, fibre; /* of the patches that have a callback for them */
    sampled_t heat;
} walls_t;

static inline bool wall_is_bedded(const wall_t *wall) {
    return wall->foundation[0] > 0 || wall->foundation[1] > 0;
}

/* Writes the force per area with which the foundation resists the displacement u, where the normal is n. */
static inline void foundation_force(const wall_t *wall, const double n[3], const double u[3], double force[3]) {
    vec_scale(-wall->foundation[1], u, force);
    vec_add((wall->foundation[1] - wall->foundation[0]) * dot(u, n), n, force);
}

/* RM_ERROR_ARGUMENT for a patch that lacks a material or a thickness. */
rm_status_t walls_check(int patch_count, const wall_t *of);
/* RM_ERROR_ARGUMENT for one that has no mass. */
rm_status_t walls_check_mass(const wall_t *of, int patch_count);
rm_status_t walls_create(pool_t *pool, run_t *run, const space_t *space, const wall_t *of, double shear_factor,
                         walls_t *walls);
/* Samples the temperatures among the loads. RM_ERROR_ARGUMENT for a load that no wall under it would feel. */
rm_status_t walls_take_loads(pool_t *pool, run_t *run, const loads_t *loads, walls_t *walls);
/* It leaves out the heat. */
rm_status_t walls_copy(pool_t *pool, const walls_t *walls, walls_t *copy);
/* `index` is that of a Gauss point, or -1. `slopes` may be NULL. */
section_t walls_at(const walls_t *walls, const sample_t *sample, long index, section_slope_t slopes[2]);
/* As a section_fn. */
section_t walls_section(const void *walls, const sample_t *sample);
/* Returns the least thickness of a patch; of a callback, the least of its samples that are above 0. */
double walls_least_thickness(const walls_t *walls, int patch);
/* At some point of a patch that is not all trimmed away. */
section_t walls_anywhere(const walls_t *walls, int patch);

#endif
