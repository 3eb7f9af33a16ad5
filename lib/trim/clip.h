/* The boundary of what several cuts leave of a parameter plane. */
#ifndef TRIM_CLIP_H
#define TRIM_CLIP_H

#include "trim/contour_fit.h"

/* Appends closed cycles that have the kept part on their left: inside the domain, inside or outside each loop, and
 * where each field is not above 0. `whole` tells whether nothing is cut away. */
rm_status_t clip_domain(pool_t *pool, const rect_t *domain, const trim_loops_t *loops, int field_count,
                        const plane_field_t *fields, trim_loops_t *cycles, bool *whole);
/* RM_ERROR_GEOMETRY, with the place, if it does. */
rm_status_t refuse_crossing_loop(const trim_loop_t *loop);

#endif
