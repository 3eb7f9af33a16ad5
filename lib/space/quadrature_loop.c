/* Visiting all quadrature points of a patch in batches. */
#include "space/quadrature_loop.h"

/* Large enough to hide the cost of a callback into Python, and small enough to stay in the cache. */
enum { BATCH_POINTS = 512 };

typedef struct {
    run_t *run; /* NULL outside a solve */
    const space_t *space;
    const mesh_t *mesh;
    batch_fn visit;
    void *context;
    batch_t batch;
    int room;                          /* of the batch, in points */
    mesh_point_t *points;              /* the batch's own, to write to */
    oriented_point_t *oriented_points; /* likewise */
} quadrature_loop_t;

static rm_status_t allocate_batch(pool_t *pool, quadrature_loop_t *loop) {
    const mesh_t *mesh = loop->mesh;
    const double gauss_points = (double)mesh_elements(mesh) * mesh->element_points;
    const int usual = mesh_has_cut_cells(mesh) ? BATCH_POINTS : (int)lesser(BATCH_POINTS, gauss_points);
    const int room = max_int(usual, mesh->element_points);
    loop->room = room;
    /* A callback's own arrays take about as much as the oriented points. */
    const double bytes = (double)room * (sizeof(mesh_point_t) + 2 * sizeof(oriented_point_t));
    if (loop->run)
        TRY(budget_require(&loop->run->budget, bytes, "sampling the surface"));
    NEW(pool, loop->points, room);
    NEW(pool, loop->oriented_points, room);
    loop->batch =
        (batch_t){.patch = mesh->patch, .mesh_points = loop->points, .oriented_points = loop->oriented_points};
    return RM_OK;
}

/* Hands the batch to the visitor, and empties it. */
static rm_status_t flush(quadrature_loop_t *loop) {
    for (int i = 0; i < loop->batch.count; i++)
        loop->oriented_points[i] = mesh_point_oriented(&loop->points[i]);
    if (loop->batch.count > 0)
        TRY(loop->visit(loop->context, &loop->batch));
    loop->batch.count = 0;
    return run_poll(loop->run);
}

/* An element that is left out ends the batch, as its Gauss points must be consecutive. */
static rm_status_t visit_elements(quadrature_loop_t *loop, bool (*is_wanted)(const mesh_t *mesh, int element)) {
    const mesh_t *mesh = loop->mesh;
    batch_t *batch = &loop->batch;
    for (int element = 0; element < mesh_elements(mesh); element++) {
        const bool wanted = is_wanted(mesh, element);
        if (!wanted || batch->count + mesh->element_points > loop->room)
            TRY(flush(loop));
        if (!wanted)
            continue;
        if (batch->count == 0)
            batch->first_point = element_first_point(mesh, element);
        mesh->kind->gauss_points(mesh, element, loop->points + batch->count);
        batch->count += mesh->element_points;
    }
    return flush(loop);
}

static rm_status_t visit_cut_cells(quadrature_loop_t *loop) {
    const quadrature_rule_t *rule = &loop->space->cut_cells;
    batch_t *batch = &loop->batch;
    batch->first_point = -1;
    for (int cell = loop->mesh->cut_cells.first; cell < loop->mesh->cut_cells.end; cell++) {
        const index_range_t points = rule->cells.items[cell].points;
        for (int i = points.first; i < points.end; i++) {
            if (batch->count == loop->room)
                TRY(flush(loop));
            mesh_point_of_rule(loop->space, batch->patch, &rule->points.items[i], &loop->points[batch->count]);
            batch->count++;
        }
    }
    return flush(loop);
}

rm_status_t for_quadrature_points(const space_t *space, int patch, batch_fn visit, void *context) {
    return for_quadrature_points_in_run(NULL, space, patch, visit, context);
}

rm_status_t for_quadrature_points_in_run(run_t *run, const space_t *space, int patch, batch_fn visit,
                                         void *context) {
    SCRATCH(scratch);
    quadrature_loop_t loop = {
        .run = run, .space = space, .mesh = &space->meshes[patch], .visit = visit, .context = context};
    TRY(allocate_batch(&scratch, &loop));
    TRY(visit_elements(&loop, element_is_whole));
    return visit_cut_cells(&loop);
}

rm_status_t for_gauss_points(run_t *run, const space_t *space, int patch, batch_fn visit, void *context) {
    SCRATCH(scratch);
    quadrature_loop_t loop = {
        .run = run, .space = space, .mesh = &space->meshes[patch], .visit = visit, .context = context};
    TRY(allocate_batch(&scratch, &loop));
    return visit_elements(&loop, element_is_kept);
}

void batch_shapes(const space_t *space, const batch_t *batch, int point, shapes_t *shapes) {
    const mesh_t *mesh = &space->meshes[batch->patch];
    const location_t *location = &batch->mesh_points[point].location;
    if (batch->first_point < 0)
        mesh->kind->shapes(mesh, location, shapes);
    else
        mesh->kind->gauss_shapes(mesh, location, point % mesh->element_points, shapes);
}
