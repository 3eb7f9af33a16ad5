/* A level set as the user gave it, and points on its exact boundary. In the words of the paper's section 2, phi is
 * the master level-set function, and the bounds are the slave functions psi_i, which trim the surface implicitly.
 */
#ifndef LEVELSET_LEVEL_SET_H
#define LEVELSET_LEVEL_SET_H

#include "base/vec.h"
#include "host/callback.h"

/* The surface is phi = 0 inside the box, where no bound is above 0. */
typedef struct {
    implicit_function_t phi;
    box_t box;
    int bound_count;
    const implicit_function_t *bounds;
} level_set_t;

/* Wherever bounds are numbered, the box's faces come first, in the order x0, x1, y0, y1, z0, z1. The user's bound b
 * has the number BOX_FACES + b. */
enum { BOX_FACES = 6 };

/* Returns the axis to which a face of the box is normal. */
static inline int box_face_axis(int face) {
    return face / 2;
}

/* Tells whether a face of the box is at the high end of its axis. */
static inline bool box_face_is_high(int face) {
    return face % 2 == 1;
}

/* Returns where a face of a box lies on its axis. */
static inline double box_face_coordinate(const box_t *box, int face) {
    const int axis = box_face_axis(face);
    return box_face_is_high(face) ? box->high[axis] : box->low[axis];
}

/* Moves points that lie near the boundary onto the exact one, and writes their normals, tangents and co-normals.
 * `bounds` has the number of the bound on which each lies. */
rm_status_t exact_boundary_oriented_points(const level_set_t *level_set, int count, const int *bounds,
                                           oriented_point_t *points);

#endif
