/* A callback's values, kept at the Gauss points. In between they are the polynomial through an
 * element's samples. */
#ifndef SPACE_SAMPLED_H
#define SPACE_SAMPLED_H

#include "space/sweep.h"

enum { MAX_SAMPLED_WIDTH = 3 };

typedef struct {
    int width;      /* values a point */
    double *values; /* NULL until a patch has been sampled */
} sampled_t;

/* Adds the source's values on a patch. */
rm_status_t sampled_add(pool_t *pool, run_t *run, const space_t *space, int patch, const source_t *source,
                        const char *name, sampled_t *sampled);
/* The values as a first-order jet. At a Gauss point, whose index is not -1, the slopes are left zero. */
jet_t sampled_at(const space_t *space, const sampled_t *sampled, const sample_t *sample, long index);
/* Of the first value, over the samples of the element that holds the site. */
void sampled_range(const space_t *space, const sampled_t *sampled, int patch, const site_t *site, double range[2]);
bool sampled_equal(const space_t *space, const sampled_t *a, const sampled_t *b);
rm_status_t sampled_copy(pool_t *pool, const space_t *space, const sampled_t *sampled, sampled_t *copy);

#endif
