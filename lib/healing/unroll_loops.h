/* From a face's boundaries to loops in the unrolled parameter plane, where they run on across the seams. */
#ifndef HEALING_UNROLL_LOOPS_H
#define HEALING_UNROLL_LOOPS_H

#include "cad/chain.h"
#include "healing/seams.h"

typedef struct {
    trim_loop_t loop; /* closed, unless it winds */
    const face_boundary_t *boundary;
    bool winds; /* whether it goes all round a closed surface */
    int around; /* the parameter along which it winds */
    int turns;  /* 1 if it winds the way that parameter grows, and -1 if against it */
} unrolled_loop_t;

/* Returns whether a boundary can be taken both from its curve in space and from that in the parameter plane. */
bool boundary_has_choice(const cad_surface_t *cad, const face_boundary_t *boundary);
/* Makes the loop of a boundary. It has no segments if it is one point. Where there is a choice, `second_choice`
 * takes the curve that the file does not prefer. */
rm_status_t unroll_boundary(parameter_plane_t *plane, const face_boundary_t *boundary, bool second_choice,
                            unrolled_loop_t *unrolled);

/* Returns the start of a loop that has segments. */
static inline const double *loop_first_point(const trim_loop_t *loop) {
    return bezier_start(&loop->segments.items[0]);
}

/* Returns the end of a loop that has segments. */
static inline const double *loop_last_point(const trim_loop_t *loop) {
    return bezier_end(&loop->segments.items[loop->segments.count - 1]);
}

#endif
