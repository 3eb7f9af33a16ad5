/* The section of each patch, on a space. */
#ifndef ANALYSIS_SECTIONS_H
#define ANALYSIS_SECTIONS_H

#include "assembly/loads.h"
#include "shell/section.h"
#include "space/quadrature_data.h"

/* A modulus or a constant thickness of 0 is one that has not been set. A layup goes before both. */
typedef struct {
    material_t material;
    field_source_t thickness;
    const layup_t *layup;
    field_source_t fibre;
    double foundation[2]; /* along the normal, and in the tangent plane */
} section_assignment_t;

/* It calls no callback once it is made, so what a solution shows cannot change behind its back. */
typedef struct {
    const space_t *space;
    section_assignment_t *of; /* each patch */
    double shear_factor;
    quadrature_data_t thickness, fibre; /* of the patches that have a callback for them */
    quadrature_data_t temperature;
} sections_t;

static inline bool has_foundation(const section_assignment_t *assignment) {
    return assignment->foundation[0] > 0 || assignment->foundation[1] > 0;
}

/* Writes the force per area with which the foundation resists the displacement u, where the normal is n. */
static inline void foundation_force(const section_assignment_t *assignment, const double n[3], const double u[3],
                                    double force[3]) {
    vec_scale(-assignment->foundation[1], u, force);
    vec_add((assignment->foundation[1] - assignment->foundation[0]) * dot(u, n), n, force);
}

/* RM_ERROR_ARGUMENT for a patch that lacks a material or a thickness. */
rm_status_t sections_check(int patch_count, const section_assignment_t *of);
/* RM_ERROR_ARGUMENT for one that has no mass. */
rm_status_t sections_check_mass(const section_assignment_t *of, int patch_count);
rm_status_t sections_create(pool_t *pool, run_t *run, const space_t *space, const section_assignment_t *of,
                            double shear_factor, sections_t *sections);
/* Samples the temperatures among the loads. RM_ERROR_ARGUMENT for a load that no wall under it would feel. */
rm_status_t sections_take_loads(pool_t *pool, run_t *run, const loads_t *loads, sections_t *sections);
/* It leaves out the heat. */
rm_status_t sections_copy(pool_t *pool, const sections_t *sections, sections_t *copy);
/* `index` is that of a Gauss point, or -1. `slopes` may be NULL. */
section_t sections_at(const sections_t *sections, const mesh_point_t *sample, long index,
                      section_slope_t slopes[2]);
/* As a section_fn. */
section_t sections_section(const void *sections, const mesh_point_t *sample);
/* Returns the least thickness of a patch; of a callback, the least of its samples that are above 0. */
double sections_least_thickness(const sections_t *sections, int patch);
/* At some point of a patch that is not all trimmed away. */
section_t sections_anywhere(const sections_t *sections, int patch);

#endif
