/* Quadrature along a line, with the splines that its multipliers come from. */
#ifndef SPACE_LINE_QUADRATURE_H
#define SPACE_LINE_QUADRATURE_H

#include "model/patch.h"
#include "nurbs/gauss.h"

/* Points in ascending order on some spans of a basis, which is C0 at both ends of them. */
typedef struct {
    basis_t basis;
    int first_span, spans;
    int count;
    double *param, *weight; /* the weights are lengths */
    bool ends_pinned;
} line_quadrature_t;

/* The parameters between which a line lies in one element of a mesh, and is smooth. */
rm_status_t line_stops(pool_t *pool, const surface_t *mesh, const patch_curve_t *line, double_list_t *stops);
/* How far apart two sites of one element are, as a fraction of it. */
double cells_between(const surface_t *mesh, const location_t *a, const location_t *b);
/* A line along parameter lines takes the mesh's own splines. */
void line_multipliers_on_mesh(const surface_t *mesh, const patch_curve_t *line, line_quadrature_t *course);
/* One that cuts through the cells gets splines in its length, with spans of a cell or a little over: few enough to
 * be stable wherever the cuts fall. The weights are set, in groups of the rule's, and each group
 * crosses `cells`. */
rm_status_t line_multipliers_through_cells(pool_t *pool, int degree, const gauss_t *rule, const double *cells,
                                           line_quadrature_t *course);

#endif
