/* From a surface and a file's boundaries to a patch and its loops. */
#ifndef HEALING_TRIM_FACE_H
#define HEALING_TRIM_FACE_H

#include "cad/chain.h"
#include "cad/reader.h"

typedef struct {
    surface_t surface;
    trim_loops_t loops; /* as a face_t has them */
    bool clockwise;     /* whether the face lies on the right of its first or outer boundary */
    double seam_gap;    /* by which the sides of a closed surface miss each other */
    double fit_error;   /* a bound on how far the loops miss the projections of the boundaries */
} trimmed_surface_t;

/* Turns the boundaries into closed loops in the parameter plane, and restricts the surface to a rectangle around
 * the outer one. If the curves that the file prefers fail, it tries the others. */
rm_status_t trim_face(pool_t *pool, reader_t *reader, const cad_surface_t *cad, const face_boundaries_t *boundaries,
                      trimmed_surface_t *trimmed);

#endif
