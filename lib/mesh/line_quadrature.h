/* Quadrature along a line of a mesh, with the splines that its Lagrange multipliers come from. */
#ifndef MESH_LINE_QUADRATURE_H
#define MESH_LINE_QUADRATURE_H

#include "model/model.h"
#include "nurbs/gauss.h"

/* Points in ascending order on some spans of a basis, which is C0 at both ends of them. */
typedef struct {
    basis_t basis;
    int first_span, spans;
    int count;
    double *param, *weight; /* the weights are lengths */
    bool ends_pinned;       /* whether a single node carries each end */
} line_quadrature_t;

/* Quadrature along an edge, or along one chain of it on a level set. */
typedef struct {
    int tag;
    line_quadrature_t quadrature;
    int piece_points; /* its points come in Gauss rules of this many, one for each smooth piece */
    /* At the quadrature's points, and then at its two ends. Positions are on the mesh, and the triads are those of
     * the exact surface. */
    oriented_point_t *oriented_points;
    patch_location_t *locations;
} edge_quadrature_t;

typedef LIST(edge_quadrature_t) edge_quadratures_t;

/* Allocates an edge's quadrature, with room for `count` points and its two ends. */
rm_status_t edge_quadrature_create(pool_t *pool, int tag, int count, edge_quadrature_t *edge);
/* Returns the degree of a line's multipliers: the mesh's along it, or on a trim edge the lesser of the two. */
int line_degree(const surface_t *mesh, const patch_curve_t *line);
/* Adds the ascending parameters between which a line lies in one element of a mesh, and is smooth. */
rm_status_t line_stops(pool_t *pool, const surface_t *mesh, const patch_curve_t *line, double_list_t *stops);
/* Returns how far apart two locations of one element are, as a fraction of it. */
double cells_between(const surface_t *mesh, const location_t *a, const location_t *b);
/* Gives the quadrature of a parameter line the mesh's own splines. */
void line_multipliers_on_mesh(const surface_t *mesh, const patch_curve_t *line, line_quadrature_t *quadrature);
/* Gives the quadrature of a line that cuts through the cells splines in its length. Their spans are a cell long or
 * a little over: few enough to be stable wherever the cuts fall. The weights are set, in groups of the rule's, and
 * `cells` has the number of cells that each group crosses. */
rm_status_t line_multipliers_through_cells(pool_t *pool, int degree, const gauss_t *rule, const double *cells,
                                           line_quadrature_t *quadrature);

#endif
