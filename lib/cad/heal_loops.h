/* Mending the loops that a file's boundaries leave in a parameter plane. */
#ifndef CAD_HEAL_LOOPS_H
#define CAD_HEAL_LOOPS_H

#include "base/vec.h"
#include "trim/trim_loop.h"

void arc_shift(bezier_t *arc, int d, double shift);

rm_status_t loop_push(pool_t *pool, trim_loop_t *loop, const bezier_t *arc);
void loop_shift(trim_loop_t *loop, int d, double shift);

/* Makes arc `first` the first. */
void loop_rotate(trim_loop_t *loop, int first);
/* Splits the arcs where they cross the line on which parameter d is `level` by more than `margin`. */
rm_status_t loop_cut(pool_t *pool, trim_loop_t *loop, int d, double level, double margin);
/* Joins each arc to the next. A gap must be small, or run along a side of the domain. */
rm_status_t loop_close(pool_t *pool, const rect_t *domain, trim_loop_t *loop);
/* Moves what lies outside the window, or all but on its rim, onto the rim, and merges straight arcs in line. */
rm_status_t loop_clip(pool_t *pool, const rect_t *window, trim_loop_t *loop);
/* Whether a clipped loop is the window's rim. */
bool loop_is_rim(const trim_loop_t *loop, const rect_t *window);

#endif
