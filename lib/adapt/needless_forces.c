/* The locking-free formulation pays where a shell bends with little stretching. Where it stretches, the plain one
 * is as fast and safer: the forces leave waves as short as an element to bending alone, so that both degrees can be
 * too soft alike, above all in a boundary layer along a trim edge, which no knots follow. */
#include "adapt/needless_forces.h"

#include "adapt/tuning.h"
#include "results/fields.h"
#include "space/quadrature_loop.h"

/* Twice the strain energies of a solution on one patch. */
typedef struct {
    const solution_t *solution;
    double bending, total;
} patch_energies_t;

static rm_status_t add_batch(void *context, const batch_t *batch) {
    patch_energies_t *energies = context;
    for (int i = 0; i < batch->count; i++) {
        point_results_t results;
        results.mesh_point = batch->mesh_points[i];
        solution_complete_results(energies->solution, batch_index(batch, i), true, &results);
        double forces[STRAINS];
        section_forces(&results.section, results.strain, forces);
        for (int m = 0; m < STRAINS; m++) {
            const double work = results.mesh_point.weight * results.strain[m] * forces[m];
            energies->total += work;
            if (is_bending_row(m))
                energies->bending += work;
        }
    }
    return RM_OK;
}

/* Of several modes, the lowest that is no rigid motion stretches least. */
static const solution_t *lowest_solution(const analysis_t *analysis) {
    for (int i = 0; i < analysis->count; i++)
        if (analysis->solutions[i].measure != 0)
            return &analysis->solutions[i];
    return analysis->solutions;
}

static bool forces_were_chosen(const problem_t *problem, const mesh_options_t *options, int patch) {
    return options->meshes[patch].locking_free && !problem->options.meshes[patch].locking_free;
}

/* Against the locking that is left, the patch gets the degree that it otherwise lacks. */
void make_plain(const problem_t *problem, int patch, mesh_options_t *options) {
    options->meshes[patch].locking_free = false;
    options->meshes[patch].degree += tuning_for(&problem->model->patches[patch])->degree_relief;
}

bool has_chosen_forces(const problem_t *problem, const mesh_options_t *options) {
    for (int k = 0; k < options->patch_count; k++)
        if (forces_were_chosen(problem, options, k))
            return true;
    return false;
}

void drop_chosen_forces(const problem_t *problem, mesh_options_t *options) {
    bool dropped = false;
    for (int k = 0; k < options->patch_count; k++)
        if (forces_were_chosen(problem, options, k) &&
            tuning_for(&problem->model->patches[k])->drops_forces_first) {
            make_plain(problem, k, options);
            dropped = true;
        }
    if (dropped)
        return;
    for (int k = 0; k < options->patch_count; k++)
        if (forces_were_chosen(problem, options, k))
            make_plain(problem, k, options);
}

rm_status_t find_needless_forces(pool_t *pool, run_t *run, const problem_t *problem, const analysis_t *analysis,
                                 int_list_t *patches) {
    const solution_t *solution = lowest_solution(analysis);
    const mesh_options_t *options = &solution->space->options;
    for (int k = 0; k < options->patch_count; k++) {
        if (!forces_were_chosen(problem, options, k))
            continue;
        patch_energies_t energies = {.solution = solution};
        TRY(for_quadrature_points_in_run(run, solution->space, k, add_batch, &energies));
        if (energies.bending < tuning_for(&problem->model->patches[k])->least_bending * energies.total)
            PUSH(pool, *patches, k);
    }
    return RM_OK;
}
