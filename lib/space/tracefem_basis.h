/* The surface and the traces of the grid's B-splines, at points of a level set's cells. */
#ifndef SPACE_TRACEFEM_BASIS_H
#define SPACE_TRACEFEM_BASIS_H

#include "space/shape_functions.h"

/* Off the surface, it is that of the level set through the point. */
void tracefem_point(const mesh_t *mesh, const location_t *location, jet_order_t order, mesh_point_t *sample);
/* With their slopes along up to two directions. */
void tracefem_shapes(const mesh_t *mesh, const location_t *location, int count, const double (*directions)[3],
                     shapes_t *shapes);
/* Of the displacement, and of the tangent method's fields. */
void tracefem_jets(const mesh_t *mesh, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
                   jet_order_t order, jet_t jets[2]);
/* Gauss point q of a cell, in space. */
location_t tracefem_gauss_location(const mesh_t *mesh, int cell, int q);

#endif
