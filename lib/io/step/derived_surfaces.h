/* The surfaces that a STEP file derives from others: offset, trimmed to a rectangle, or bounded by curves. */
#ifndef IO_STEP_DERIVED_SURFACES_H
#define IO_STEP_DERIVED_SURFACES_H

#include "io/step/surfaces.h"

/* Reads any surface. Unless `boundaries` is NULL, it fills that empty list with those that the surface has. */
rm_status_t step_surface(const face_context_t *context, const step_instance_t *instance, step_surface_t *surface,
                         face_boundaries_t *boundaries);

#endif
