/* Curves in space as files give them: chains of NURBS segments. */
#ifndef CAD_CURVE_H
#define CAD_CURVE_H

#include "cad/spline.h"
#include "trim/trim_loop.h"

/* The most control points of one chain, and the most arcs of one face. */
enum { MAX_CURVE_POINTS = 100000 };

/* A clamped spline along r, of degree 0 along s, so that the routines for surfaces serve. Its origin is zero. */
typedef surface_t curve_t;

typedef struct {
    curve_t curve;
    bool circular; /* whether the file's parameter is an angle, which equals the curve's at the knots alone */
} segment_t;

typedef struct {
    LIST(segment_t) segments;
    int parts, points;
    bool unparametrised; /* whether the file's parameter along it is unknown */
} chain_t;

/* A knot span over which the file's parameter is proportional to an angle. */
typedef struct {
    double range[2], angle;
} bend_t;

/* From a file's parameter to a spline's. The bends ascend, and between them the two are equal. */
typedef LIST(bend_t) warp_t;

typedef bezier_t piece_t;
typedef LIST(piece_t) pieces_t;

/* With a net of zeros. The knots are valid. */
rm_status_t curve_create(pool_t *pool, int degree, int size, const double *knots, curve_t *curve);
void curve_set_point(curve_t *curve, int index, const double x[3], double weight);
/* Over [0, 1]. */
rm_status_t curve_line(pool_t *pool, const double from[3], const double to[3], curve_t *curve);
/* Of the unit circle about z, over the ascending angles. A turn that is full but for rounding closes exactly. */
rm_status_t curve_circle(pool_t *pool, double from, double to, curve_t *curve);
/* The same curve in another basis. */
rm_status_t curve_refine(pool_t *pool, const curve_t *curve, const basis_t *basis, curve_t *refined);
/* Moves the knots, and those of the warp, onto the range from `low` to `high`. */
rm_status_t curve_rescale(pool_t *pool, curve_t *curve, warp_t *warp, double low, double high);

rm_status_t chain_push(pool_t *pool, chain_t *chain, const segment_t *segment);
/* Takes over the part's segments. It turns the part round, or the only one before it, if their ends ask for it. */
rm_status_t chain_append(pool_t *pool, chain_t *chain, chain_t *part);
void chain_reverse(chain_t *chain);
/* Of the control points. */
box_t chain_box(const chain_t *chain);
/* As one spline, whose parameter runs on from the first segment's. */
rm_status_t chain_join(pool_t *pool, const chain_t *chain, curve_t *curve, warp_t *warp);
rm_status_t chain_pieces(pool_t *pool, const chain_t *chain, pieces_t *pieces);

/* Adds a bend for each span of a circle. */
rm_status_t warp_add_circle(pool_t *pool, warp_t *warp, const basis_t *basis, double shift);
double warp_apply(const warp_t *warp, double t);

#endif
