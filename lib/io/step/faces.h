/* One face of a STEP file: a surface, with the boundaries that trim it. */
#ifndef IO_STEP_FACES_H
#define IO_STEP_FACES_H

#include "healing/trim_face.h"
#include "io/part21/attributes.h"

/* A face in the coordinates of its own representation. */
typedef struct {
    trimmed_surface_t trimmed;
    bool flipped; /* whether its normal is dx/ds x dx/dr */
    const char *name;
} step_face_t;

/* Reads and trims a face, or a surface that stands for one. The unit of angle has so many radians. The result lies
 * in the pool, and nothing else is left there. */
rm_status_t step_face(pool_t *pool, const step_file_t *step, const step_instance_t *instance, double radians,
                      step_face_t *face);

#endif
