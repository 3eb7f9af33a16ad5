/* The structure of an IGES model: which entities are faces, and which hold others. */
#ifndef IO_IGES_STRUCTURE_H
#define IO_IGES_STRUCTURE_H

#include "io/iges/entities.h"

/* A single-parent associativity counts its children, and then points at the parent and at them. */
enum { CHILD_COUNT = 2, PARENT = 3 };

typedef enum {
    KIND_IGNORED,    /* curves, annotation and the like */
    KIND_FACE,       /* a surface, bare or trimmed */
    KIND_CONTAINER,  /* a subfigure or its instance, a solid, a shell or a group */
    KIND_UNSUPPORTED /* it has faces that the reader cannot make */
} entity_kind_t;

/* Returns what the entity means to the search for faces. */
entity_kind_t entity_kind(const entity_t *entity);
/* Returns whether the entity is a group of others. */
bool entity_is_group(const entity_t *entity);
/* Returns whether the entity defines a subfigure. That stands in the model only where an instance puts it. */
bool entity_is_subfigure(const entity_t *entity);
/* Returns whether the entity is an instance of a subfigure. */
bool entity_is_instance(const entity_t *entity);
/* Returns whether the entity is a face made of another surface and boundaries. */
bool entity_is_trimmed_face(const entity_t *entity);
/* Finds whether the entity is a single-parent associativity of planes: a face, and its holes. */
rm_status_t entity_is_holed_plane(iges_t *iges, entity_t *entity, bool *holed);

/* Counts the members of a container that lies `depth` containers deep. RM_ERROR_FILE past MAX_NESTING. */
rm_status_t container_size(iges_t *iges, entity_t *container, int depth, int *count);
/* Finds member k of a container, from 0. */
rm_status_t container_member(iges_t *iges, entity_t *container, int k, entity_t **member);
/* Writes the map that places the members of a container, which `outer` places in turn. */
rm_status_t container_placement(iges_t *iges, entity_t *container, const affine_t *outer, affine_t *placement);

/* Sets `is_member` on all that the entity holds, at any depth. RM_ERROR_FILE if it holds itself. */
rm_status_t mark_members(iges_t *iges, entity_t *entity, int depth);
/* Sets `carries_face` on the surfaces that the entity trims. */
rm_status_t mark_surfaces(iges_t *iges, entity_t *entity);
/* Sets `is_operand` on what an offset surface, an array or a constructive solid is made from. That must not be read
 * in its place when it is skipped. */
rm_status_t mark_operands(iges_t *iges, entity_t *entity);

#endif
