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

#endif
