/* Fitting the first mesh to the callbacks: C0 lines where they jump along parameter lines, and knots around their
 * other narrow features. */
#ifndef ADAPT_CALLBACK_KNOTS_H
#define ADAPT_CALLBACK_KNOTS_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* A place where a callback changes sharply. */
typedef struct {
    const char *name; /* of the callback, or NULL if there is no such place */
    oriented_point_t at;
} sharp_change_t;

typedef struct {
    rough_callbacks_t rough;
    sharp_change_t section_jump; /* one across a parameter line */
    sharp_change_t unfitted;     /* one that no C0 line follows */
} callback_survey_t;

/* Searches the problem's callbacks, and adds their knots to the options of a first mesh, which has no given ones.
 */
rm_status_t fit_mesh_to_callbacks(pool_t *pool, run_t *run, const problem_t *problem, mesh_options_t *options,
                                  callback_survey_t *survey);
/* Gives the first solution a warning of a callback that no mesh follows, if any of them misses the tolerance. */
rm_status_t warn_of_unfitted_callback(const callback_survey_t *survey, double tolerance, int count,
                                      solution_t *solutions);

#endif
