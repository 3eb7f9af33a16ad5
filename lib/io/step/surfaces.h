/* The surfaces of a STEP file, each as a NURBS. */
#ifndef IO_STEP_SURFACES_H
#define IO_STEP_SURFACES_H

#include "cad/analytic_surfaces.h"
#include "cad/profiles.h"
#include "io/step/curves.h"

typedef enum { SURFACE_ANALYTIC, SURFACE_EXTRUDED, SURFACE_REVOLVED, SURFACE_SPLINE } step_surface_kind_t;

/* A surface that is read, but not yet cut to the size of its face. */
typedef struct {
    const step_instance_t *instance; /* the simple surface from which any others are derived */
    step_surface_kind_t kind;
    analytic_surface_t analytic;
    untrimmed_curve_t profile;
    revolution_axis_t axis;
    double vector[3];       /* of an extrusion */
    affine_t to_parameters; /* from the file's u and v to the parameters of the NURBS */
    double period[2];       /* of each of those that is an angle, or else 0 */
    bool reversed;          /* whether its normal is opposite to that of the simple surface */
    double offset;          /* along the normal of the simple surface */
} step_surface_t;

/* Reads a surface that is not derived from another. */
rm_status_t step_simple_surface(const face_context_t *context, const step_instance_t *instance,
                                step_surface_t *surface);
/* Makes and validates the NURBS of a face's surface, whose profile it fills in. An unbounded one is cut off some
 * way outside the boundaries. */
rm_status_t step_surface_to_nurbs(const face_context_t *context, const step_surface_t *surface, swept_face_t *face,
                                  cad_surface_t *cad);

#endif
