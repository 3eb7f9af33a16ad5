/* From flags to directions: what the supports hold of one part of the motion, at the points of a line. */
#ifndef CONSTRAINT_DIRICHLET_DIRECTIONS_H
#define CONSTRAINT_DIRICHLET_DIRECTIONS_H

#include "constraint/constraints.h"

enum {
    FIX_TRANSLATIONS = RM_SUPPORT_SIMPLE | RM_FIX_U_TANGENT | RM_FIX_U_CONORMAL | RM_FIX_U_NORMAL,
    FIX_ROTATIONS = RM_FIX_RX | RM_FIX_RY | RM_FIX_RZ | RM_FIX_R_TANGENT | RM_FIX_R_CONORMAL
};

/* direction . motion = value. A zero direction holds nothing. */
typedef struct {
    double direction[3], value;
} held_direction_t;

/* A column has a hold for each point. The first `rank` columns are orthonormal at each point. */
typedef struct {
    int part, tag, points, rank;
    const oriented_point_t *oriented_points;
    LIST(held_direction_t *) columns;
} held_directions_t;

/* Adds a column for each flag of the part. `spots` give the triads, and `motions` 6 values a point. */
rm_status_t held_directions_add(pool_t *pool, held_directions_t *holds, int fixed,
                                const oriented_point_t *oriented_points, const double *motions);
/* Raises the rank with the new columns, and drops those that add nothing. RM_ERROR_ARGUMENT if such a one asks for
 * another value. */
rm_status_t held_directions_reduce(const constraints_t *constraints, held_directions_t *holds);
condition_t held_directions_condition(const held_directions_t *holds, int column, int point);
/* The factors of a node's fields in that hold. */
void held_directions_factors(const space_t *space, const held_directions_t *holds, int column, int point,
                             const patch_location_t *place, double factors[NODE_FIELDS]);
/* Adds that hold as a row of its own. */
rm_status_t held_directions_row(pool_t *pool, const space_t *space, const held_directions_t *holds, int column,
                                int point, const patch_location_t *place, const condition_t *condition,
                                rows_t *rows);
/* Counts the holds against the rigid motions of their body. */
void held_directions_restrain(constraints_t *constraints, const held_directions_t *holds,
                              const patch_location_t *places);

#endif
