/* The surface, the shape functions and the fields at points of a space. */
#ifndef SPACE_SHAPE_FUNCTIONS_H
#define SPACE_SHAPE_FUNCTIONS_H

#include "space/space.h"
#include "tdc/chart.h"

typedef struct {
    int patch;
    bool implicit;       /* on a level set, with no partials and no chart */
    location_t location; /* on the mesh */
    double weight;       /* its share of the area or length, for a quadrature point */
    double tangent[3];   /* of the line, for a quadrature point on one */
    partials_t partials;
    chart_t chart;
    local_geometry_t point;
} mesh_point_t;

/* The wall at a point of a mesh. */
typedef section_t (*section_fn)(const void *context, const mesh_point_t *sample);

enum { MAX_SHAPES = MAX_ORDER * MAX_ORDER };

/* The shell layer's functions that live at a point. */
typedef struct {
    int count, node[MAX_SHAPES];
    double value[MAX_SHAPES];
    double slope[2][MAX_SHAPES]; /* D_a, from shapes_with_slopes only */
} shapes_t;

/* The same place on its patch's mesh. */
location_t mesh_location(const space_t *space, const patch_location_t *place);
/* At a pole the sample's site is a little further in, but its position is the pole's. */
void mesh_point_at(const space_t *space, int patch, const location_t *location, jet_order_t order,
                   mesh_point_t *sample);
/* On the exact surface, whose normals are free of a coarse mesh's error. It has no use for the curvature. */
void mesh_point_on_exact_surface(const space_t *space, const patch_location_t *place, mesh_point_t *sample);
/* At the very site, which is a quadrature point and so no pole. */
void mesh_point_of_rule(const space_t *space, int patch, const rule_point_t *point, mesh_point_t *sample);
/* Row `q_s` of an element's Gauss points. */
void mesh_points_of_gauss_row(const space_t *space, int patch, const int span[2], int q_s, mesh_point_t *row);
oriented_point_t mesh_point_oriented(const mesh_point_t *sample);

void shapes_at(const space_t *space, int patch, const location_t *location, shapes_t *shapes);
void shapes_with_slopes(const space_t *space, const mesh_point_t *sample, shapes_t *shapes);
void shapes_at_gauss_point(const space_t *space, int patch, const int span[2], int q_r, int q_s, shapes_t *shapes);
/* u and w from the coefficients of the shell's nodes. */
void motion_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
               jet_order_t order, motion_t *motion);

#endif
