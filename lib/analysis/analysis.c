/* Hands an analysis to the solver of its kind, and owns the solutions meanwhile. */
#include "analysis/analysis.h"

#include "analysis/buckling.h"
#include "analysis/statics.h"
#include "analysis/unbounded.h"
#include "analysis/vibration.h"

rm_status_t analyse(const problem_t *problem, discretisation_t *discretisation, run_t *run, analysis_t *analysis) {
    if (analysis->kind == STATIC_SOLUTION)
        return solve_static(problem, discretisation, run, analysis->solutions);
    if (analysis->kind == VIBRATION_MODE)
        TRY(solve_vibration(problem, discretisation, run, analysis->count, analysis->solutions));
    else
        TRY(solve_buckling(problem, discretisation, run, analysis->count, &analysis->loaded, analysis->solutions));
    for (int k = 0; k < analysis->count; k++)
        analysis->solutions[k].unbounded = mode_rests_on_points(problem, &analysis->solutions[k]);
    return RM_OK;
}

static void move_solution(solution_t *from, solution_t *to) {
    solution_destroy(to);
    *to = *from;
    *from = (solution_t){0};
}

void analysis_clear(analysis_t *analysis) {
    for (int i = 0; i < analysis->count; i++)
        move_solution(&(solution_t){0}, &analysis->solutions[i]);
    move_solution(&(solution_t){0}, &analysis->loaded);
}

void analysis_move(analysis_t *from, analysis_t *to) {
    for (int i = 0; i < from->count; i++)
        move_solution(&from->solutions[i], &to->solutions[i]);
    move_solution(&from->loaded, &to->loaded);
}

double analysis_bytes(const analysis_t *analysis) {
    double bytes = analysis->loaded.pool.bytes;
    for (int i = 0; i < analysis->count; i++)
        bytes += analysis->solutions[i].pool.bytes;
    return bytes;
}
