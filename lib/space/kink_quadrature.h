/* Quadrature along the lines on which all nodes are kinks. */
#ifndef SPACE_KINK_QUADRATURE_H
#define SPACE_KINK_QUADRATURE_H

#include "space/space.h"

/* Fills the space's `folds`, with each side of each such line, and the elements of hairpins. */
rm_status_t find_kink_quadrature(pool_t *pool, space_t *space);

#endif
