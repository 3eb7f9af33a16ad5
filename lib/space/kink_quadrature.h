/* Quadrature along the lines on which all nodes are kinks, for the spring on their drilling rotation. */
#ifndef SPACE_KINK_QUADRATURE_H
#define SPACE_KINK_QUADRATURE_H

#include "space/space.h"

/* Adds each side of each line of kink nodes to the space's `kinks`. */
rm_status_t find_kink_quadrature(pool_t *pool, space_t *space);

#endif
