/* What a preload does to the rigid motions that the supports leave free. It may leave one neutral, as in a
 * pressurised vessel; make it swing, as a pendulum; or drive it away. See docs/theory.md, Preloads. */
#ifndef MODES_FREE_PRELOAD_H
#define MODES_FREE_PRELOAD_H

#include "modes/load_stiffness.h"

/* Counts each motion that swings as restrained, so that only the neutral ones stay free. Writes how far below 0
 * their eigenvalues can come out. RM_ERROR_SINGULAR, naming the motion, for one that the preload drives away, and
 * RM_ERROR_UNSUPPORTED for one whose swing the geometric stiffness gets wrong. */
rm_status_t restrain_by_preload(constraints_t *constraints, const load_stiffness_t *held, double *margin);

#endif
