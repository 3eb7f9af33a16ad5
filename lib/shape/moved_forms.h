/* The derivatives of z K x with respect to the surface, from the forms of the stiffness. */
#ifndef SHAPE_MOVED_FORMS_H
#define SHAPE_MOVED_FORMS_H

#include "shape/lagrangian.h"
#include "shape/sample_rates.h"

typedef struct moved_forms moved_forms_t;

/* Makes the forms, for use on one patch after another. */
rm_status_t moved_forms_create(pool_t *pool, const lagrangian_t *lagrangian, moved_forms_t **forms);
/* Takes up the forms over a patch's surface, or those along its kinks. */
void moved_forms_choose(moved_forms_t *forms, int patch, bool along_kinks);
/* Adds the forces of both vectors at a quadrature point to the Lagrangian's, and writes the rates there if its net
 * is wanted. `index` is as for sections_at. */
void add_moved_forms(moved_forms_t *forms, const mesh_point_t *point, long index, jet_t *rates);
/* Writes the derivatives with respect to the fibre direction and the temperature that callbacks gave at the Gauss
 * point that was added last. */
void find_sample_rates(moved_forms_t *forms, const mesh_point_t *point, long index, sample_rates_t *rates);
/* Returns the fields of a vector at the point that was added last. */
point_fields_t moved_forms_fields(const moved_forms_t *forms, int vector);

#endif
