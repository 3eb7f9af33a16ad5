/* The geometry and the NURBS shape functions at points of an isogeometric mesh, whole or trimmed. The functions
 * named spline_* are entries of mesh_kind_t, which states their contracts. */
#ifndef MESH_SPLINE_BASIS_H
#define MESH_SPLINE_BASIS_H

#include "base/assert.h"
#include "mesh/mesh.h"

/* A parametric patch in the basis of the analysis. */
typedef struct spline_geometry {
    surface_t surface;
    gauss_t rule[2];
    rm_tangent_t method;   /* which tells the guides that a point needs */
    surface_t guide[2];    /* RM_TANGENT_PRINCIPAL: the two directions */
    double guide_scale[2]; /* what makes the base vectors about unit */
} spline_geometry_t;

/* Returns the surface of a parametric mesh. */
static inline const surface_t *mesh_surface(const mesh_t *mesh) {
    ASSERT(mesh->splines);
    return &mesh->splines->surface;
}

/* Returns the Gauss rules of a parametric mesh, along r and along s. */
static inline const gauss_t *mesh_gauss_rules(const mesh_t *mesh) {
    ASSERT(mesh->splines);
    return mesh->splines->rule;
}

/* Returns the space's number for the first Gauss point of the element with these knot spans. */
static inline long mesh_first_point(const mesh_t *mesh, const int span[2]) {
    return element_first_point(mesh, mesh_element(mesh, span[0], span[1]));
}

/* Returns the length of a knot span, in its parameter. */
static inline double knot_span_width(const basis_t *basis, int span) {
    return basis->breaks[span + 1] - basis->breaks[span];
}

/* Returns the location at the fractions a and b of an element, along r and s. */
static inline location_t location_in_element(const surface_t *surface, const int span[2], double a, double b) {
    return (location_t){
        .span = {span[0], span[1]},
        .param = {lerp(surface->basis[0].breaks + span[0], a), lerp(surface->basis[1].breaks + span[1], b)}};
}

/* Writes the chart and the local geometry of a point anew, to first order, after a change to its partials. */
void spline_update_point(mesh_point_t *point);
/* Writes row `q_s` of the Gauss points of the element with these knot spans. */
void gauss_row_points(const mesh_t *mesh, const int span[2], int q_s, mesh_point_t *row);

void spline_gauss_points(const mesh_t *mesh, int element, mesh_point_t *points);
location_t spline_locate(const mesh_t *mesh, const location_t *exact);
location_t spline_exact_location(const mesh_t *mesh, const location_t *location);
void spline_evaluate(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *point);
void spline_evaluate_exact(const mesh_t *mesh, const location_t *exact, mesh_point_t *point);
void spline_evaluate_rule_point(const mesh_t *mesh, const rule_point_t *rule_point, mesh_point_t *point);
void spline_evaluate_like(const mesh_t *mesh, const mesh_point_t *other, mesh_point_t *point);
double spline_relative_jacobian(const mesh_point_t *point);
void spline_shapes(const mesh_t *mesh, const location_t *location, shapes_t *shapes);
void spline_shapes_with_slopes(const mesh_t *mesh, const mesh_point_t *point, shapes_t *shapes);
void spline_gauss_shapes(const mesh_t *mesh, const location_t *location, int q, shapes_t *shapes);
void spline_field_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                       jet_order_t order, jet_t jets[2]);
jet_t spline_interpolate(const mesh_t *mesh, const mesh_point_t *point, int width, const double *values);

#endif
