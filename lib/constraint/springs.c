#include "constraint/springs.h"

#include "constraint/dirichlet_directions.h"
#include "model/locate.h"
#include "space/edge_quadrature.h"
#include "space/quadrature_loop.h"

static rm_status_t add_rim(constraints_t *constraints, const edge_spring_t *spring, const edge_t *edge,
                           const edge_quadrature_t *rim, int part) {
    const int count = rim->quadrature.count;
    SCRATCH(scratch);
    held_directions_t holds = {part, edge->tag, count, 0, rim->oriented_points, {0}};
    double *at_rest;
    NEW(&scratch, at_rest, WRENCH * count);
    TRY(held_directions_add(&scratch, &holds, spring->components, rim->oriented_points, at_rest));
    holds.rank = holds.columns.count;
    held_directions_restrain(constraints, &holds, rim->locations);
    for (int k = 0; k < holds.rank * count; k++) {
        const int i = k % count;
        TRY(run_poll(constraints->run));
        condition_t condition = held_directions_condition(&holds, k / count, i);
        condition.compliance = 1 / (spring->stiffness * edge->share * rim->quadrature.weight[i]);
        TRY(held_directions_row(constraints->pool, constraints->space, &holds, k / count, i, &rim->locations[i],
                                &condition, &constraints->springs));
    }
    return RM_OK;
}

rm_status_t add_edge_springs(constraints_t *constraints, const supports_t *supports) {
    const model_t *model = constraints->space->model;
    for (int s = 0; s < supports->springs.count; s++)
        for (const edge_t *edge = model->edges.items; edge < model->edges.items + model->edges.count; edge++) {
            SCRATCH(scratch);
            edge_quadratures_t rims = {0};
            if (edge->tag == supports->springs.items[s].tag)
                TRY(edge_quadratures(&scratch, constraints->space, edge, &rims));
            for (int k = 0; k < PARTS * rims.count; k++)
                TRY(add_rim(constraints, &supports->springs.items[s], edge, &rims.items[k / PARTS], k % PARTS));
        }
    return RM_OK;
}

static void assemble_spring(const rows_t *springs, const row_t *row, blocks_t *matrix) {
    const entry_t *first = springs->entries.items + row->first;
    const entry_t *end = springs->entries.items + row->end;
    for (const entry_t *a = first; a < end; a++)
        for (const entry_t *b = first; b < end; b++) {
            if (a->node > b->node)
                continue;
            const int size = matrix->size[a->node];
            double *block = matrix->values + matrix->offset[blocks_find(matrix, a->node, b->node, -1)];
            for (int i = 0; i < size * size; i++)
                block[i] += a->factor[i / size] * b->factor[i % size] / row->condition.compliance;
        }
}

rm_status_t assemble_springs(run_t *run, const rows_t *springs, blocks_t *matrix) {
    for (int r = 0; r < springs->rows.count; r++) {
        TRY(run_poll(run));
        assemble_spring(springs, &springs->rows.items[r], matrix);
    }
    return blocks_check(matrix);
}

typedef struct {
    constraints_t *constraints;
    int flags;
} bedding_t;

/* Some of the points serve, each with the exact surface's normal and a small weight, as they are many. */
static rm_status_t restrain_batch(void *context, const batch_t *batch) {
    enum { STRIDE = 31 };
    const bedding_t *bedding = context;
    const model_t *model = bedding->constraints->space->model;
    for (int i = 0; i<batch->count; i += batch->count> 8 * STRIDE ? STRIDE : 1) {
        SCRATCH(scratch);
        const location_t *location = &batch->samples[i].location;
        const patch_location_t place = {
            batch->patch, !mesh_is_parametric(batch->samples[i].mesh)
                              ? *location
                              : surface_location(&model->patches[batch->patch].exact, location->param)};
        const oriented_point_t oriented_point = location_oriented_point(model, &place);
        held_directions_t holds = {TRANSLATION, RM_FOUNDATIONS, 1, 0, &oriented_point, {0}};
        TRY(held_directions_add(&scratch, &holds, bedding->flags, &oriented_point, (const double[WRENCH]){0}));
        holds.rank = holds.columns.count;
        for (int c = 0; c < holds.rank; c++)
            vec_scale(0.01, holds.columns.items[c]->direction, holds.columns.items[c]->direction);
        held_directions_restrain(bedding->constraints, &holds, &place);
    }
    return RM_OK;
}

rm_status_t restrain_by_foundation(constraints_t *constraints, int patch, const double stiffness[2]) {
    const int flags =
        (stiffness[0] > 0 ? RM_FIX_U_NORMAL : 0) | (stiffness[1] > 0 ? RM_FIX_U_TANGENT | RM_FIX_U_CONORMAL : 0);
    return flags ? for_quadrature_points_in_run(constraints->run, constraints->space, patch, restrain_batch,
                                                &(bedding_t){constraints, flags})
                 : RM_OK;
}
