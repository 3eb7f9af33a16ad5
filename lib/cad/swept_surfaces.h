/* Surfaces as files give them, and those that are swept from curves. */
#ifndef CAD_SWEPT_SURFACES_H
#define CAD_SWEPT_SURFACES_H

#include "cad/curve.h"

/* How far the file's curves in the parameter plane can be trusted. */
typedef enum {
    PARAMETERS_OWN,      /* they are the spline's */
    PARAMETERS_STANDARD, /* the warps map the standard's, which not every writer follows */
    PARAMETERS_UNKNOWN
} parameters_t;

typedef struct {
    surface_t surface;
    warp_t warp[2];
    parameters_t parameters;
} sheet_t;

/* Turns the profile about an axis with a unit direction, by the angles of `circle`, which run along `around`. */
rm_status_t sweep_revolve(pool_t *pool, const curve_t *profile, const double origin[3], const double axis[3],
                          const curve_t *circle, int around, surface_t *surface);
/* Straight lines along s between the points of equal r on two curves over [0, 1]. */
rm_status_t sweep_rule(pool_t *pool, const curve_t rails[2], surface_t *surface);
/* Moves the curve along s by `offset`, over the range given. */
rm_status_t sweep_extrude(pool_t *pool, const curve_t *curve, const double offset[3], const double range[2],
                          surface_t *surface);

#endif
