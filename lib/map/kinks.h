/* Locating the parameter lines across which a map has a kink, or a jump in a higher derivative. */
#ifndef MAP_KINKS_H
#define MAP_KINKS_H

#include "base/vec.h"
#include "map/chebyshev.h"

/* Looks on a segment, along which the map is rough, for a parameter line that makes it so. `rounding` is the error
 * of the map's positions. Nothing is `found` if the map is smooth there after all, or the kink runs askew. */
rm_status_t locate_kink(const chebyshev_t *rule, const map_t *map, const rect_t *domain, double rounding,
                        map_segment_t segment, bool *found, double *kink);

#endif
