/* The curves of a STEP file: simple, trimmed, composite, or on a surface. */
#ifndef IO_STEP_CURVES_H
#define IO_STEP_CURVES_H

#include "cad/untrimmed_curve.h"
#include "io/part21/attributes.h"

/* What the curves and the surface of one face are read with. */
typedef struct {
    pool_t *pool;
    const step_file_t *step;
    double radians; /* in the unit of plane angle */
} face_context_t;

/* Checks the memory that the face has taken so far, as many of its edges may each name one long curve. */
rm_status_t check_face_memory(const face_context_t *context);
/* Reads the polyline through `size` points of a list. It goes on with the first after the last. */
rm_status_t step_polyline(pool_t *pool, const attributes_t *points, int size, nurbs_curve_t *curve);
/* Reads the curve that an edge lies on, without any trimming, as the edge's vertices do that. It toggles `reversed`
 * if the trimming runs against that curve. */
rm_status_t step_edge_curve(const face_context_t *context, const step_instance_t *instance,
                            untrimmed_curve_t *curve, bool *reversed);
/* Reads the curve that a surface is swept from, and tells whether its parameter is an angle, now in radians. */
rm_status_t step_profile(const face_context_t *context, const step_instance_t *instance, untrimmed_curve_t *curve,
                         bool *is_angle);
/* Reads a bounded curve on a surface. It goes into `in_space`, or else into `in_plane` if it is given only in the
 * surface's parameters. */
rm_status_t step_boundary_curve(const face_context_t *context, const step_instance_t *instance,
                                const step_instance_t *surface, face_boundary_t *boundary);

#endif
