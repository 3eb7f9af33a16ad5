/* The points at which a host exchanges forces and motions with the shell: docs/theory.md, Coupling points. */
#ifndef COUPLING_HOST_POINTS_H
#define COUPLING_HOST_POINTS_H

#include "model/model.h"

/* A point on a rigid arm from its foot, the nearest point of the shell. The shell has no rotation about its normal
 * n, which an arm beyond an edge needs. That rotation is taken from the displacement of a second point nearby:
 *
 *     rotation . n = lever . (u at the foot - u at the second point) + tilt . (the tangential rotation). */
typedef struct {
    patch_location_t foot;
    double arm[3], normal[3];
    bool overhangs; /* whether the arm leaves the normal. If not, the rest is 0 */
    patch_location_t second;
    double lever[3], tilt[3];
} host_point_t;

typedef struct {
    int count;
    host_point_t *items;
} host_points_t;

/* Locates `count` positions on the model. RM_ERROR_ARGUMENT for one that is further from it than its size. */
rm_status_t host_points_create(pool_t *pool, const model_t *model, int count, const double *x,
                               host_points_t *points);

#endif
