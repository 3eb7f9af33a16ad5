/* Makes the same move at all points of a batch, and asks for the work on each side. */
#include "shape/point_sets.h"

void exact_point(const space_t *space, const patch_location_t *on_patch, mesh_point_t *point) {
    *point = (mesh_point_t){0};
    mesh_point_on_exact_surface(space, on_patch, point);
    const surface_t *exact = &space->model->patches[on_patch->patch].exact;
    partials_t at;
    const location_t regular = surface_eval_regular(exact, &on_patch->location, 1, NORMAL_DEPTH, &at);
    point->location = mesh_location(space, &(patch_location_t){on_patch->patch, regular});
    point->weight = 1;
}

rm_status_t line_batch_create(pool_t *pool, const space_t *space, int count, const patch_location_t *locations,
                              const oriented_point_t *oriented_points, batch_t *batch) {
    mesh_point_t *points;
    NEW(pool, points, count);
    for (int i = 0; i < count; i++) {
        exact_point(space, &locations[i], &points[i]);
        vec_copy(oriented_points[i].tangent, points[i].tangent);
    }
    *batch = (batch_t){locations->patch, count, -1, points, oriented_points};
    return RM_OK;
}

/* A batch, and a copy of it that is moved. */
typedef struct {
    const batch_t *given;
    batch_t moved;
    mesh_point_t *points;
    oriented_point_t *oriented_points;
    move_t *moves; /* those of each point in turn */
    int move_count;
    double *work[2]; /* behind, and ahead */
} moved_batch_t;

static rm_status_t moved_batch_create(pool_t *pool, const batch_t *batch, int flags, moved_batch_t *moving) {
    move_t moves[MOST_MOVES];
    *moving = (moved_batch_t){.given = batch, .move_count = list_moves(batch->mesh_points, flags, moves)};
    COPY(pool, moving->points, batch->mesh_points, batch->count);
    NEW(pool, moving->oriented_points, batch->count);
    NEW(pool, moving->moves, (long)batch->count * moving->move_count);
    for (int side = 0; side < 2; side++)
        NEW(pool, moving->work[side], batch->count);
    for (int i = 0; i < batch->count; i++) {
        list_moves(&batch->mesh_points[i], flags, moves);
        for (int m = 0; m < moving->move_count; m++)
            moving->moves[(long)i * moving->move_count + m] = moves[m];
    }
    moving->moved =
        (batch_t){batch->patch, batch->count, batch->first_point, moving->points, moving->oriented_points};
    return RM_OK;
}

static const move_t *move_of(const moved_batch_t *moving, int point, int m) {
    return &moving->moves[(long)point * moving->move_count + m];
}

static void move_batch(moved_batch_t *moving, int m, double side) {
    const batch_t *given = moving->given;
    for (int i = 0; i < given->count; i++) {
        move_point(&given->mesh_points[i], move_of(moving, i, m), side, &moving->points[i]);
        moving->oriented_points[i] =
            move_oriented_point(&given->mesh_points[i], &moving->points[i], &given->oriented_points[i]);
    }
}

rm_status_t add_differences(const batch_t *batch, int flags, batch_work_fn work, const void *context,
                            jet_t *rates) {
    SCRATCH(scratch);
    moved_batch_t moving;
    TRY(moved_batch_create(&scratch, batch, flags, &moving));
    for (int m = 0; m < moving.move_count; m++) {
        for (int side = 0; side < 2; side++) {
            move_batch(&moving, m, MOVE_SIDES[side]);
            TRY(work(context, &moving.moved, moving.work[side]));
        }
        for (int i = 0; i < batch->count; i++)
            add_move_rate(move_of(&moving, i, m), moving.work[1][i] - moving.work[0][i], &rates[i]);
    }
    return RM_OK;
}

/* A change of parameters alters only the weight. */
static rm_status_t add_area_rates(const batch_t *batch, batch_work_fn work, const void *context, jet_t *rates) {
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, batch->count);
    TRY(work(context, batch, values));
    for (int i = 0; i < batch->count; i++)
        add_stretch_rates(&batch->mesh_points[i], &(tensor2_t){{{values[i], 0}, {0, values[i]}}}, &rates[i]);
    return RM_OK;
}

rm_status_t add_batch_rates(const batch_t *batch, int flags, batch_work_fn work, const void *context,
                            jet_t *rates) {
    SCRATCH(scratch);
    jet_t *own;
    NEW(&scratch, own, batch->count);
    if (flags != 0)
        TRY(add_differences(batch, flags, work, context, own));
    if (!(flags & MOVES_BASE))
        TRY(add_area_rates(batch, work, context, own));
    for (int i = 0; i < batch->count; i++)
        for (int partial = 0; partial < SECOND_ORDER; partial++)
            vec_add(1, own[i].d[partial], rates[i].d[partial]);
    return RM_OK;
}

rm_status_t add_work_to_net(const net_rates_t *nets, const batch_t *batch, int flags, batch_work_fn work,
                            const void *context) {
    if (!net_is_wanted(nets, batch->patch))
        return RM_OK;
    SCRATCH(scratch);
    jet_t *rates;
    NEW(&scratch, rates, batch->count);
    TRY(add_batch_rates(batch, flags, work, context, rates));
    for (int i = 0; i < batch->count; i++)
        add_to_net(nets, &batch->mesh_points[i], &rates[i]);
    return RM_OK;
}
