/* Closed curves in a patch's parameter plane, which trim it. */
#ifndef TRIM_TRIM_LOOP_H
#define TRIM_TRIM_LOOP_H

#include "base/vec.h"
#include "nurbs/validate.h"

/* The Bezier segments are in standard form. Each starts exactly where the one before it ends, and the last ends
 * where the first starts. The loop may run either way round. */
typedef struct {
    bool hole; /* whether its inside is cut away, or its outside */
    beziers_t segments;
} trim_loop_t;

typedef LIST(trim_loop_t) trim_loops_t;

/* Checks a user's curve, and appends its Bezier segments to an empty loop. It must close, and enclose an area. */
rm_status_t loop_from_data(pool_t *pool, const loop_data_t *data, trim_loop_t *loop);
/* Makes a copy of some loops that shares no memory with them. */
rm_status_t loops_copy(pool_t *pool, const trim_loops_t *loops, trim_loops_t *copy);
/* Makes a loop run the other way round. */
void loop_reverse(trim_loop_t *loop);
/* Returns the rectangle around the control points, or else the tighter one around points of the curves. */
rect_t loop_rect(const trim_loop_t *loop, bool controls);
/* Returns the enclosed area to a few digits. It is above 0 if the loop runs counter-clockwise. */
double loop_area(const trim_loop_t *loop);

#endif
