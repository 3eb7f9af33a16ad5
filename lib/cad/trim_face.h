/* From a surface and a file's boundaries to a patch and its loops. */
#ifndef CAD_TRIM_FACE_H
#define CAD_TRIM_FACE_H

#include "cad/reader.h"
#include "cad/swept_surfaces.h"

typedef enum { ROLE_OUTER, ROLE_HOLE, ROLE_UNKNOWN } role_t;

/* One of the two chains may be empty. */
typedef struct {
    chain_t in_plane, in_space;
    role_t role;
    bool prefers_space;
    bool oriented; /* whether the face is sure to lie on its left */
} boundary_t;

typedef LIST(boundary_t) boundaries_t;

typedef struct {
    surface_t surface;
    trim_loops_t loops;
} trimmed_t;

/* The surface comes back cut to a rectangle around the outer loop. */
rm_status_t trim_sheet(pool_t *pool, reader_t *reading, const sheet_t *sheet, const boundaries_t *boundaries,
                       trimmed_t *trimmed);

#endif
