/* The discretisations that a solve to a tolerance goes through. Each step refines everything at once: the degree,
 * the elements, and the grading. So no kind of error can hide from the difference between two steps. */
#ifndef ADAPT_HP_SEQUENCE_H
#define ADAPT_HP_SEQUENCE_H

#include "analysis/problem.h"

/* Over a family of directions: the greatest length, turning and curvature, and the least thickness. */
typedef struct {
    double length, turning, curvature, thickness;
} family_t;

typedef struct {
    const problem_t *problem;
    run_t *run;
    family_t *families;
    double longest;
    bool locking_free;
    bool cut; /* whether any patch is trimmed or a level set */
} hp_sequence_t;

/* Measures the model for the sequence. It samples the thickness callbacks. */
rm_status_t hp_sequence_create(pool_t *pool, run_t *run, const problem_t *problem, hp_sequence_t *hp_sequence);
/* Writes the mesh options of one step.
 * `focus` grades the meshes towards the point supports too, as it does anyway towards point loads. `hidden` is a
 * relative error that no change between steps would show, from slits or holes too fine for these meshes. */
rm_status_t hp_sequence_options(pool_t *pool, const hp_sequence_t *hp_sequence, int step, bool focus,
                                mesh_options_t *options, double *hidden);
/* Warns, and sets `any`, if the point loads and supports are too many for the meshes to be graded towards all. */
rm_status_t warn_of_ungraded_points(pool_t *pool, const problem_t *problem, bool focus, warnings_t *warnings,
                                    bool *any);

#endif
