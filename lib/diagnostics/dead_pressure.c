/* Rayleigh's quotient: a load stiffness L changes the eigenvalue of the mode x by the share -x L x / (x K x). */
#include "diagnostics/dead_pressure.h"

#include "modes/skew_terms.h"
#include "shell/load_forms.h"

typedef struct {
    const load_t *load;
    bool is_held;
    int count;
    const solution_t *modes;
    double *work;           /* x L x of each mode */
    double greatest;        /* of the integrand, on any mode */
    oriented_point_t where; /* that is */
} pressure_work_t;

static rm_status_t add_batch(void *context, const batch_t *batch) {
    pressure_work_t *sums = context;
    SCRATCH(scratch);
    double *pressures;
    NEW(&scratch, pressures, batch->count);
    TRY(source_eval(&sums->load->source, load_name(sums->load->kind), 1, false, batch->count,
                    batch->oriented_points, pressures));
    for (int k = 0; k < sums->count; k++) {
        const solution_t *mode = &sums->modes[k];
        const double factor = sums->is_held ? 1 : mode->measure;
        for (int i = 0; i < batch->count; i++) {
            const mesh_point_t *point = &batch->mesh_points[i];
            motion_t motion;
            motion_at(mode->space, solution_fields(mode), point, FIRST_ORDER, &motion);
            const double work = factor * pressures[i] * follower_pressure_work(&point->point, &motion);
            sums->work[k] += point->weight * work;
            if (fabs(work) > sums->greatest) {
                sums->greatest = fabs(work);
                sums->where = batch->oriented_points[i];
            }
        }
    }
    return RM_OK;
}

static rm_status_t sum_work(run_t *run, const loads_t *loads, pressure_work_t *sums) {
    const space_t *space = sums->modes->space;
    const int felt = sums->modes->kind == VIBRATION_MODE ? loads->held_spread : loads->spread.count;
    for (int l = 0; l < felt; l++) {
        sums->load = &loads->spread.items[l];
        sums->is_held = l < loads->held_spread;
        if (sums->load->kind != RM_LOAD_PRESSURE)
            continue;
        const index_range_t patches = load_patches(sums->load, space->model);
        for (int k = patches.first; k < patches.end; k++)
            TRY(for_quadrature_points_in_run(run, space, k, add_batch, sums));
    }
    return RM_OK;
}

rm_status_t warn_of_dead_pressure(run_t *run, const loads_t *loads, int count, solution_t *modes) {
    SCRATCH(scratch);
    pressure_work_t sums = {.count = count, .modes = modes};
    NEW(&scratch, sums.work, count);
    TRY(sum_work(run, loads, &sums));
    for (int k = 0; k < count; k++) {
        const double share = modes[k].energy > 0 ? sums.work[k] / (2 * modes[k].energy) : 0;
        if (fabs(share) > NOTABLE_EIGENVALUE_SHARE)
            return warnings_add(
                &modes->pool, &modes->warnings, WARNING_DEAD_PRESSURE,
                "the pressure, as at " PLACE " on patch %d, keeps its direction as the shell moves. That of a "
                "fluid would turn with the surface, and %s mode %d by about %.0f%%. If it is one, give it as "
                "RM_LOAD_FOLLOWER_PRESSURE",
                XYZ(sums.where.x), patch_number(modes->space->model, sums.where.patch),
                share > 0 ? "soften" : "stiffen", k, 100 * fabs(share));
    }
    return RM_OK;
}
