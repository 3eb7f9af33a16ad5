#include "space/quadrature_loop.h"

#include "space/tracefem_basis.h"

/* Large enough to hide the cost of a callback into Python, and small enough to stay in the cache. */
enum { BATCH_POINTS = 2048 };

typedef struct {
    run_t *run;
    const space_t *space;
    batch_fn visit;
    void *context;
    batch_t batch;
    mesh_point_t *samples;
    oriented_point_t *oriented_points;
} sweeper_t;

static rm_status_t flush(sweeper_t *sweeper) {
    for (int i = 0; i < sweeper->batch.count; i++)
        sweeper->oriented_points[i] = mesh_point_oriented(&sweeper->samples[i]);
    if (sweeper->batch.count > 0)
        TRY(sweeper->visit(sweeper->context, &sweeper->batch));
    sweeper->batch.count = 0;
    return run_poll(sweeper->run);
}

static rm_status_t sweep_elements(sweeper_t *sweeper, bool with_cut) {
    batch_t *batch = &sweeper->batch;
    const mesh_t *mesh = &sweeper->space->meshes[batch->patch];
    const int per_element = mesh_element_points(mesh), columns = mesh->surface.basis[0].spans;
    for (int e = 0; e < mesh_elements(mesh); e++) {
        const double cover = mesh->trace ? 0.5 : mesh_cover(mesh, e % columns, e / columns);
        const bool wanted = with_cut ? cover > 0 : cover == 1;
        if (!wanted || batch->count + per_element > BATCH_POINTS)
            TRY(flush(sweeper));
        if (batch->count == 0)
            batch->first_point = mesh->first_point + (long)e * per_element;
        for (int q = 0; wanted && mesh->trace && q < per_element; q++) {
            const location_t location = grid_location(mesh->trace, tracefem_gauss_location(mesh, e, q).x);
            mesh_point_at(sweeper->space, batch->patch, &location, FIRST_ORDER, &sweeper->samples[batch->count++]);
        }
        for (int q_s = 0; wanted && !mesh->trace && q_s < mesh->rule[1].count; q_s++) {
            mesh_points_of_gauss_row(sweeper->space, batch->patch, (const int[2]){e % columns, e / columns}, q_s,
                                     sweeper->samples + batch->count);
            batch->count += mesh->rule[0].count;
        }
    }
    return flush(sweeper);
}

static rm_status_t sweep_cuts(sweeper_t *sweeper) {
    batch_t *batch = &sweeper->batch;
    const index_range_t cells = sweeper->space->meshes[batch->patch].cuts;
    const quadrature_rule_t *rule = &sweeper->space->cuts;
    batch->first_point = -1;
    for (int c = cells.first; c < cells.end; c++)
        for (int i = rule->cells.items[c].points.first; i < rule->cells.items[c].points.end; i++) {
            if (batch->count == BATCH_POINTS)
                TRY(flush(sweeper));
            mesh_point_of_rule(sweeper->space, batch->patch, &rule->points.items[i],
                               &sweeper->samples[batch->count++]);
        }
    return flush(sweeper);
}

static rm_status_t sweep(run_t *run, const space_t *space, int patch, bool to_integrate, batch_fn visit,
                         void *context) {
    const mesh_t *mesh = &space->meshes[patch];
    const int room = mesh->cuts.end > mesh->cuts.first
                         ? BATCH_POINTS
                         : (int)lesser(BATCH_POINTS, (double)mesh_elements(mesh) * mesh_element_points(mesh));
    SCRATCH(scratch);
    sweeper_t sweeper = {.run = run, .space = space, .visit = visit, .context = context};
    if (run)
        TRY(budget_require(&run->budget, (double)room * (sizeof(mesh_point_t) + 2 * sizeof(oriented_point_t)),
                           "sampling the surface"));
    NEW(&scratch, sweeper.samples, room);
    NEW(&scratch, sweeper.oriented_points, room);
    sweeper.batch = (batch_t){patch, 0, 0, sweeper.samples, sweeper.oriented_points};
    TRY(sweep_elements(&sweeper, !to_integrate));
    return to_integrate ? sweep_cuts(&sweeper) : RM_OK;
}

rm_status_t for_quadrature_points(const space_t *space, int patch, batch_fn visit, void *context) {
    return sweep(NULL, space, patch, true, visit, context);
}

rm_status_t for_quadrature_points_in_run(run_t *run, const space_t *space, int patch, batch_fn visit,
                                         void *context) {
    return sweep(run, space, patch, true, visit, context);
}

rm_status_t for_gauss_points(run_t *run, const space_t *space, int patch, batch_fn visit, void *context) {
    return sweep(run, space, patch, false, visit, context);
}

void batch_shapes(const space_t *space, const batch_t *batch, int point, shapes_t *shapes) {
    const gauss_t *rule = space->meshes[batch->patch].rule;
    if (batch->first_point < 0)
        shapes_at(space, batch->patch, &batch->samples[point].location, shapes);
    else
        shapes_at_gauss_point(space, batch->patch, batch->samples[point].location.span, point % rule[0].count,
                              point / rule[0].count % rule[1].count, shapes);
}
