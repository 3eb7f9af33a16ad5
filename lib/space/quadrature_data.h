/* A callback's values, kept at the Gauss points. In between they are the polynomial through an
 * element's samples. */
#ifndef SPACE_QUADRATURE_DATA_H
#define SPACE_QUADRATURE_DATA_H

#include "space/quadrature_loop.h"

enum { MAX_SAMPLED_WIDTH = 3 };

typedef struct {
    int width;      /* values a point */
    double *values; /* NULL until a patch has been sampled */
} quadrature_data_t;

/* Adds the source's values on a patch. */
rm_status_t quadrature_data_add(pool_t *pool, run_t *run, const space_t *space, int patch,
                                const field_source_t *source, const char *name, quadrature_data_t *sampled);
/* The values as a first-order jet. At a Gauss point, whose index is not -1, the slopes are left zero. */
jet_t quadrature_data_at(const space_t *space, const quadrature_data_t *sampled, const mesh_point_t *sample,
                         long index);
/* Of the first value, over the samples of the element that holds the site. */
void quadrature_data_range(const space_t *space, const quadrature_data_t *sampled, int patch,
                           const location_t *location, double range[2]);
bool quadrature_data_equal(const space_t *space, const quadrature_data_t *a, const quadrature_data_t *b);
rm_status_t quadrature_data_copy(pool_t *pool, const space_t *space, const quadrature_data_t *sampled,
                                 quadrature_data_t *copy);

#endif
