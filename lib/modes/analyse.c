/* Hands an analysis to the solver of its kind. */
#include "modes/analyse.h"

#include "analysis/statics.h"
#include "analysis/unbounded.h"
#include "modes/buckling.h"
#include "modes/vibration.h"

static rm_status_t solve_modes(const problem_t *problem, discretisation_t *discretisation, run_t *run,
                               analysis_t *analysis) {
    const rm_status_t status = analysis->kind == VIBRATION_MODE
                                   ? solve_vibration(problem, discretisation, run, analysis)
                                   : solve_buckling(problem, discretisation, run, analysis);
    if (discretisation->system) /* the host's solver has had the eigenproblem's matrix since */
        discretisation->system->linear.host_has_seen = false;
    TRY(status);
    for (int k = 0; k < analysis->count; k++) {
        solution_t *mode = &analysis->solutions[k];
        mode->unbounded = mode_rests_on_points(problem, mode);
        mode->static_energy = analysis->preloaded.energy + analysis->loaded.energy;
    }
    return RM_OK;
}

rm_status_t analyse(const problem_t *problem, discretisation_t *discretisation, run_t *run, analysis_t *analysis) {
    TRY(analysis->kind == STATIC_SOLUTION ? solve_static(problem, discretisation, run, analysis->solutions)
                                          : solve_modes(problem, discretisation, run, analysis));
    for (int k = 0; k < analysis->count; k++) {
        solution_t *solution = &analysis->solutions[k];
        solution->revision = problem->revision;
        TRY(rough_callbacks_copy(&solution->pool, problem->loads.rough, problem->model->patch_count,
                                 &solution->rough));
    }
    return RM_OK;
}
