/* From a user's NURBS data to a surface that the library can trust. */
#ifndef NURBS_VALIDATE_H
#define NURBS_VALIDATE_H

#include "nurbs/bezier.h"
#include "nurbs/surface.h"

/* The most control points of one patch. */
enum { MAX_CONTROL_POINTS = 1 << 24 };

/* As rm_geometry_add_nurbs takes it. */
typedef struct {
    int degree[2], size[2];
    const double *knots[2], *points, *weights;
} nurbs_data_t;

/* Checks the data, clamps the knots, and leaves no inner knot more than `degree` times. */
rm_status_t surface_from_data(pool_t *pool, const nurbs_data_t *data, surface_t *surface);
/* As rm_geometry_add_loop takes it. */
typedef struct {
    int degree, size;
    const double *knots, *points, *weights;
} loop_data_t;

/* Checks the data, and fills the loop's arcs. */
rm_status_t loop_from_data(pool_t *pool, const loop_data_t *data, trim_loop_t *loop);
/* Refuses coordinates whose powers would leave the range of a double. */
rm_status_t check_extent(const box_t *box);

#endif
