/* A callback's values, kept at the Gauss points. In between they are the polynomial through an element's samples.
 */
#ifndef SPACE_QUADRATURE_DATA_H
#define SPACE_QUADRATURE_DATA_H

#include "space/quadrature_loop.h"

/* What a jet has room for. */
enum { MAX_SAMPLED_WIDTH = 3 };

typedef struct {
    int width;      /* values a point */
    double *values; /* NULL until a patch has been sampled */
} quadrature_data_t;

/* Adds the source's values on a patch. `name` stands in its errors. */
rm_status_t quadrature_data_add(pool_t *pool, run_t *run, const space_t *space, int patch,
                                const field_source_t *source, const char *name, quadrature_data_t *data);
/* Returns the values at a point as a first-order jet. At a Gauss point, whose index is not -1, the slopes are left
 * zero. */
jet_t quadrature_data_at(const space_t *space, const quadrature_data_t *data, const mesh_point_t *point,
                         long index);
/* Writes the least and the greatest first value among the samples of the element that holds a location. */
void quadrature_data_range(const space_t *space, const quadrature_data_t *data, int patch,
                           const location_t *location, double range[2]);
/* Returns whether two sets of one width have the same samples, or both have none. */
bool quadrature_data_equal(const space_t *space, const quadrature_data_t *a, const quadrature_data_t *b);
/* Copies the samples into the pool. */
rm_status_t quadrature_data_copy(pool_t *pool, const space_t *space, const quadrature_data_t *data,
                                 quadrature_data_t *copy);

/* ---- The transposes, for data of width 1: from derivatives with respect to what comes out to what goes in */

/* Adds the derivative for the value at a point to those for the samples of its element. */
void spread_over_element(const mesh_point_t *point, double rate, double *rates);
/* Returns the number of points at which quadrature_data_add asks a callback on a patch. */
long asked_point_count(const space_t *space, int patch);
/* Writes the derivatives for what a callback gave on a patch, in the order in which it was asked, from those for
 * the samples at the space's Gauss points. `asked` is what it gave. */
rm_status_t spread_to_asked_points(const space_t *space, int patch, const double *asked, const double *rates,
                                   double *asked_rates);

#endif
