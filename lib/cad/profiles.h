/* Surfaces of revolution and extrusions whose profile, or whose length, only the face's boundaries limit. */
#ifndef CAD_PROFILES_H
#define CAD_PROFILES_H

#include "cad/swept_surfaces.h"
#include "cad/untrimmed_curve.h"

/* A face on a swept surface. */
typedef struct {
    reader_t *reader;
    const untrimmed_curve_t *profile;
    const face_boundaries_t *boundaries;
    /* Points of its boundaries in space, and of its seams. One inside an edge has the parameter of the edge's own
     * curve, and any other has NaN. */
    curve_points_t probes;
    bool is_closed; /* whether it has only seams and vertex loops, so that its normal points out of what it encloses
                     */
    bool flipped;   /* whether that normal is opposite to the surface's */
} swept_face_t;

/* Turns as much of the profile as the face needs all round an axis. The first parameter is the angle in radians. A
 * profile that crosses the axis is cut off there. The result is not yet validated. */
rm_status_t revolve_for_face(pool_t *pool, const swept_face_t *face, const revolution_axis_t *axis,
                             cad_surface_t *cad);
/* Moves as much of the profile as the face needs along a vector, as far as it needs. The second parameter counts
 * that vector. The result is not yet validated. */
rm_status_t extrude_for_face(pool_t *pool, const swept_face_t *face, const double vector[3], cad_surface_t *cad);

#endif
