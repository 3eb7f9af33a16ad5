/* Hands an analysis to the solver of its kind. */
#include "modes/analyse.h"

#include "analysis/statics.h"
#include "analysis/unbounded.h"
#include "modes/buckling.h"
#include "modes/vibration.h"

rm_status_t analyse(const problem_t *problem, discretisation_t *discretisation, run_t *run, analysis_t *analysis) {
    if (analysis->kind == STATIC_SOLUTION)
        return solve_static(problem, discretisation, run, analysis->solutions);
    if (analysis->kind == VIBRATION_MODE)
        TRY(solve_vibration(problem, discretisation, run, analysis));
    else
        TRY(solve_buckling(problem, discretisation, run, analysis));
    for (int k = 0; k < analysis->count; k++)
        analysis->solutions[k].unbounded = mode_rests_on_points(problem, &analysis->solutions[k]);
    return RM_OK;
}
