/* The membrane and shear forces of the locking-free formulation, as fields of a space: docs/theory.md, The mixed
 * functional. Each patch with parameters may have them or not. */
#ifndef SPACE_MIXED_FIELDS_H
#define SPACE_MIXED_FIELDS_H

#include "shell/mixed.h"
#include "space/shape_functions.h"

/* Returns the base vectors to which the forces' components refer at a point, and its element's size. */
force_frame_t force_frame(const space_t *space, const mesh_point_t *point);
/* Writes the nodes and values of one group's functions at a location. */
void force_shapes(const dof_map_t *map, const location_t *location, shapes_t *shapes);
/* Writes the forces and their two surface derivatives at a point, each at the index of its strain. */
void mixed_forces_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                     double forces[FIRST_ORDER][STRAINS]);

#endif
