/* What the isogeometric meshes of whole and trimmed patches share. The functions are entries of mesh_kind_t, which
 * states their contracts. */
#ifndef MESH_SPLINE_MESH_H
#define MESH_SPLINE_MESH_H

#include "mesh/spline_basis.h"
#include "mesh/spline_edges.h"

rm_status_t spline_mesh_size(const model_t *model, int patch, const patch_mesh_options_t *options,
                             node_estimate_t *estimate);
rm_status_t spline_mesh_create(pool_t *pool, run_t *run, const mesh_options_t *options,
                               quadrature_rule_t *cut_cells, mesh_t *mesh);
int spline_element_at(const mesh_t *mesh, const location_t *location);
double spline_element_size(const mesh_t *mesh, const location_t *location);
void spline_element_nodes(const mesh_t *mesh, int element, int part, int *nodes);
rm_status_t spline_tessellate(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation);
rm_status_t spline_subcells(pool_t *pool, const mesh_t *mesh, mesh_subcells_t *subcells);
location_t spline_subcell_location(const mesh_t *mesh, const void *subcell, const double at[2]);
rm_status_t spline_element_pairs(pool_t *pool, const mesh_t *mesh, element_pairs_t *pairs);
double spline_spans_per_length(const mesh_point_t *point, const double direction[2], double spans[2]);
double spline_span_along(const mesh_point_t *point, int d, const double direction[2]);
double spline_span_fraction(const mesh_point_t *point, int d);

extern const coordinates_t SPLINE_SURFACE_COORDINATES;

/* The entries that the two kinds have in common. */
/* clang-format off */
#define SPLINE_MESH_ENTRIES                             \
    .integration_degree = 5,                            \
    .surface_coordinates = &SPLINE_SURFACE_COORDINATES, \
    .edge_coordinates = &SPLINE_EDGE_COORDINATES,       \
    .size = spline_mesh_size,                           \
    .element_at = spline_element_at,                    \
    .element_size = spline_element_size,                \
    .element_nodes = spline_element_nodes,              \
    .gauss_points = spline_gauss_points,                \
    .subcells = spline_subcells,                        \
    .subcell_location = spline_subcell_location,        \
    .element_pairs = spline_element_pairs,              \
    .spans_per_length = spline_spans_per_length,        \
    .span_along = spline_span_along,                    \
    .span_fraction = spline_span_fraction,              \
    .locate = spline_locate,                            \
    .exact_location = spline_exact_location,            \
    .evaluate = spline_evaluate,                        \
    .evaluate_exact = spline_evaluate_exact,            \
    .evaluate_rule_point = spline_evaluate_rule_point,  \
    .evaluate_like = spline_evaluate_like,              \
    .relative_jacobian = spline_relative_jacobian,      \
    .shapes = spline_shapes,                            \
    .shapes_with_slopes = spline_shapes_with_slopes,    \
    .gauss_shapes = spline_gauss_shapes,                \
    .field_jets = spline_field_jets,                    \
    .interpolate = spline_interpolate,                  \
    .tessellate = spline_tessellate,                    \
    .edge_quadratures = spline_edge_quadratures
/* clang-format on */

#endif
