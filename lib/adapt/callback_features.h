/* Finding the jumps and the narrow features in the samples of a callback: docs/theory.md, Rough callbacks. */
#ifndef ADAPT_CALLBACK_FEATURES_H
#define ADAPT_CALLBACK_FEATURES_H

#include "adapt/callback_grid.h"

/* The lists hold parameters along each direction of the grid, in no order and with repeats. */
typedef struct {
    bool is_rough;           /* whether the Gauss points of a coarse mesh cannot be trusted with the callback */
    double_list_t jumps[2];  /* where it jumps across a stretch of a parameter line */
    double jump[2];          /* the position in the grid of one of those */
    double_list_t around[2]; /* before, amid and after each other feature that is narrow */
    bool has_others;         /* whether it has sharp features besides those jumps, narrow or not */
    double other[2];         /* the position in the grid of one of them */
} callback_features_t;

/* Writes the features of a callback. A jump or a fourth difference under `least`, in the scale of its samples,
 * counts for nothing. */
rm_status_t find_callback_features(pool_t *pool, const callback_grid_t *grid, const sampled_callback_t *callback,
                                   double least, callback_features_t *features);

#endif
