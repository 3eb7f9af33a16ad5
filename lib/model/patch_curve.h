/* Curves on a patch: stretches of parameter lines and of trim edges. */
#ifndef MODEL_PATCH_CURVE_H
#define MODEL_PATCH_CURVE_H

#include "host/callback.h"
#include "trim/locator.h"

/* How far into a knot span to step from a pole, to find a normal there, and to find curvatures and strains. Each
 * balances the error of the step against the rounding of the derivatives that it needs. */
#define NORMAL_DEPTH 1e-6
#define CURVATURE_DEPTH 1e-3

/* The `along` of a curve that follows no parameter line. */
enum { ALONG_NEITHER = -1 };

typedef enum { CURVE_PARAMETER_LINE, CURVE_TRIM_EDGE, CURVE_LEVEL_SET_BOUNDARY } patch_curve_kind_t;

/* A stretch of a curve on a patch. The members of the other kinds are 0. */
typedef struct {
    patch_curve_kind_t kind;
    int patch;
    int along;       /* the direction that varies: 0 for r, 1 for s, or ALONG_TRIM_EDGE */
    double range[2]; /* of that parameter, ascending */
    bool turned;     /* whether callbacks see its triad reversed, so that both sides of a drawn line show one */

    /* A parameter line. */
    double level; /* the other parameter */
    int inward;   /* 1 to look at the line from the side of greater `level`, -1 from the other */

    /* A trim edge. */
    const trimmed_region_t *region;
    int trim_edge; /* its number in the region */

    /* All of a level set's boundary that has one tag. It has no parameter, so it cannot be evaluated. */
    int tag;
} patch_curve_t;

/* Returns the curve's parameter at a location that lies on it. */
static inline double line_parameter(const patch_curve_t *curve, const location_t *location) {
    return curve->kind == CURVE_TRIM_EDGE ? location->trim_length : location->param[curve->along];
}

/* Returns the trim edge that a curve of that kind lies on. */
const trim_edge_t *curve_trim_edge(const patch_curve_t *curve);
/* Returns one of the pieces that the curve's trim edge numbers. */
const trim_edge_piece_t *curve_trim_piece(const patch_curve_t *curve, int piece);
/* Returns the number that patch_boundary_curve takes for the side or trim edge on which a curve lies. */
int boundary_curve_number(const patch_curve_t *curve);
/* Tells whether two stretches lie on one curve, whatever their ranges. */
bool same_line(const patch_curve_t *a, const patch_curve_t *b);
/* Tells whether a's curve comes before b's, in an order of all curves that disregards their ranges. */
bool curve_precedes(const patch_curve_t *a, const patch_curve_t *b);
/* Tells whether a location lies exactly on a stretch of a parameter line. */
bool parameter_line_holds(const patch_curve_t *line, const location_t *location);
/* Returns the scope of a search for the nearest point of the stretch. */
search_scope_t line_scope(const patch_curve_t *curve, double reach);

/* Returns the location at the curve's parameter t. Here and below, `surface` is the exact one or a mesh of it. */
location_t line_location(const surface_t *surface, const patch_curve_t *curve, double t);
/* Writes the position at t. */
void line_point(const surface_t *surface, const patch_curve_t *curve, double t, double x[3]);
/* Writes the derivatives of r and s along the curve at t, in the sense that has the patch on its left. */
void line_slope(const surface_t *surface, const patch_curve_t *curve, double t, double slope[2]);
/* Writes the position and the triad at a location on the curve. Returns the length per unit of its parameter. */
double line_oriented_point(const surface_t *surface, const patch_curve_t *curve, const location_t *location,
                           oriented_point_t *point);

#endif
