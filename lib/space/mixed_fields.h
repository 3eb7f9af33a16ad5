/* The membrane and shear forces of the locking-free formulation, as fields of a space. */
#ifndef SPACE_MIXED_FIELDS_H
#define SPACE_MIXED_FIELDS_H

#include "shell/mixed.h"
#include "space/shape_functions.h"

force_frame_t force_frame(const space_t *space, const mesh_point_t *sample);
/* The values of one group's functions. */
void force_shapes(const dof_map_t *net, const location_t *location, shapes_t *shapes);
/* The forces and their two surface derivatives, in the places of their strains. */
void mixed_forces_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
                     double forces[FIRST_ORDER][STRAINS]);

#endif
