/* The quadrature of a patch or an edge, as cells: whole elements, parts of cut ones, or pieces of the edge. Each is
 * a smooth image of the unit square with a tensor-product Gauss rule, so a callback can be asked about any point of
 * it. On an edge the second rule has one point. */
#ifndef SPACE_QUADRATURE_CELLS_H
#define SPACE_QUADRATURE_CELLS_H

#include "space/shape_functions.h"

/* Of a cell. Samples keep this far inside it: more than the error of its curved sides, beyond which a callback may
 * be undefined. */
#define CELL_INSET 1e-4

typedef struct {
    const gauss_t *rules; /* two; the points run fastest along the first */
    int first;            /* of its points */
    double measure;       /* its area or length */
} quadrature_cell_t;

typedef struct {
    const mesh_t *mesh;
    const patch_curve_t *line; /* NULL on the surface */
    LIST(quadrature_cell_t) cells;
    LIST(rule_point_t) points; /* on an edge, in the order of its quadrature, and located on the exact surface */
    const coordinates_t *system;
    double_list_t coordinates; /* of each point, in that system */
} quadrature_cells_t;

/* Returns the number of a cell's quadrature points. */
static inline int cell_point_count(const quadrature_cell_t *cell) {
    return cell->rules[0].count * cell->rules[1].count;
}

/* Makes the cells of a patch. Those of whole elements are left out unless `with_whole_elements`. */
rm_status_t patch_cells(pool_t *pool, const space_t *space, int patch, bool with_whole_elements,
                        quadrature_cells_t *cells);
/* Makes the cells of one quadrature of an edge. */
rm_status_t edge_cells(pool_t *pool, const space_t *space, const edge_t *edge, const edge_quadrature_t *quadrature,
                       quadrature_cells_t *cells);
/* Returns how far a cell reaches along its direction d, as a share of the patch's parameter range, of a level set's
 * box, or of the edge. */
double cell_extent(const quadrature_cells_t *cells, const quadrature_cell_t *cell, int d);
/* Writes the grid of points at the fractions of a cell that `at` lists, the first fastest. Writes their locations
 * too, unless that is NULL. */
void cell_points_at(const quadrature_cells_t *cells, const quadrature_cell_t *cell, const gauss_t at[2],
                    oriented_point_t *points, location_t *locations);

#endif
