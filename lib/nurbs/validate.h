/* From a user's NURBS data to surfaces and curves that the library can trust. */
#ifndef NURBS_VALIDATE_H
#define NURBS_VALIDATE_H

#include "nurbs/curve.h"
#include "nurbs/surface.h"

/* The most control points of one patch. Their values, four each, keep well within the range of an int. */
enum { MAX_CONTROL_POINTS = 1 << 24 };

/* A surface as rm_geometry_add_nurbs takes it. */
typedef struct {
    int degree[2], size[2];
    const double *knots[2], *points, *weights;
} nurbs_data_t;

/* A plane curve as rm_geometry_add_loop takes it. */
typedef struct {
    int degree, size;
    const double *knots, *points, *weights;
} loop_data_t;

/* Checks the data, and makes a surface with its knots and its net, which may be neither clamped nor continuous. */
rm_status_t surface_as_given(pool_t *pool, const nurbs_data_t *data, surface_t *surface);
/* Checks the data, and makes a surface with clamped knots, of which no inner one stands more than `degree` times.
 */
rm_status_t surface_from_data(pool_t *pool, const nurbs_data_t *data, surface_t *surface);
/* Checks the data of a loop, and makes its curve. Whether that closes is not checked. */
rm_status_t loop_curve_from_data(pool_t *pool, const loop_data_t *data, nurbs_curve_t *curve);
/* Refuses a patch with coordinates whose powers would leave the range of a double. */
rm_status_t check_extent(const box_t *box);

#endif
