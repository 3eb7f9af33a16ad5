/* Quadrature along the lines on which all nodes are kinks. */
#ifndef SPACE_FOLDS_H
#define SPACE_FOLDS_H

#include "space/space.h"

/* Fills the space's `folds`, with each side of each such line, and the elements of hairpins. */
rm_status_t find_folds(pool_t *pool, space_t *space);

#endif
