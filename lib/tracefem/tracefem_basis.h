/* The geometry, and the traces of the background grid's B-splines, at points of a TraceFEM mesh. The functions
 * named tracefem_* with no comment are entries of mesh_kind_t, which states their contracts. */
#ifndef TRACEFEM_TRACEFEM_BASIS_H
#define TRACEFEM_TRACEFEM_BASIS_H

#include "base/assert.h"
#include "levelset/grid_functions.h"
#include "mesh/mesh.h"

/* What a TraceFEM mesh has of its own. Its elements are the grid's cells, and its Gauss points are theirs, moved
 * onto the surface. */
typedef struct {
    background_grid_t grid;
    grid_functions_t functions; /* once the space has its nodes, their numbers are those */
    gauss_t rule;               /* along each axis of a cell */
    edge_quadratures_t edges;   /* of the chains of its boundary */
} tracefem_t;

/* Returns the part that a TraceFEM mesh has of its own. */
static inline const tracefem_t *tracefem_of(const mesh_t *mesh) {
    ASSERT(mesh->own && !mesh->splines);
    return mesh->own;
}

/* Returns the nodes of a cell, x fastest. */
static inline const int *tracefem_cell_nodes(const mesh_t *mesh, int cell) {
    return tracefem_of(mesh)->functions.numbers + (long)cell * mesh->element_functions;
}

/* Writes the spans that a unit vector at x crosses along each axis of the functions. */
void tracefem_span_rates(const mesh_t *mesh, const double x[3], const double vector[3], double rates[3]);
/* Returns the Gauss point of a cell that has these indices along x, y and z. It lies off the surface. */
location_t tracefem_gauss_location(const mesh_t *mesh, int cell, const int index[3]);
/* Writes the shape functions at a location, with their slopes along up to two directions. */
void tracefem_shapes_along(const mesh_t *mesh, const location_t *location, int count, const double (*directions)[3],
                           shapes_t *shapes);

void tracefem_gauss_points(const mesh_t *mesh, int cell, mesh_point_t *points);
location_t tracefem_locate(const mesh_t *mesh, const location_t *exact);
void tracefem_evaluate(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *point);
void tracefem_evaluate_exact(const mesh_t *mesh, const location_t *exact, mesh_point_t *point);
void tracefem_evaluate_rule_point(const mesh_t *mesh, const rule_point_t *rule_point, mesh_point_t *point);
void tracefem_evaluate_like(const mesh_t *mesh, const mesh_point_t *other, mesh_point_t *point);
double tracefem_relative_jacobian(const mesh_point_t *point);
void tracefem_shapes(const mesh_t *mesh, const location_t *location, shapes_t *shapes);
void tracefem_shapes_with_slopes(const mesh_t *mesh, const mesh_point_t *point, shapes_t *shapes);
void tracefem_gauss_shapes(const mesh_t *mesh, const location_t *location, int q, shapes_t *shapes);
void tracefem_field_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                         jet_order_t order, jet_t jets[2]);
jet_t tracefem_interpolate(const mesh_t *mesh, const mesh_point_t *point, int width, const double *values);

double tracefem_spans_per_length(const mesh_point_t *point, const double direction[2], double spans[2]);
double tracefem_span_along(const mesh_point_t *point, int d, const double direction[2]);
double tracefem_span_fraction(const mesh_point_t *point, int d);

/* The coordinates of a point are its position and its normal, and on an edge its tangent too. */
extern const coordinates_t TRACEFEM_SURFACE_COORDINATES, TRACEFEM_EDGE_COORDINATES;

#endif
