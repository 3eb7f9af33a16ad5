/* The rows of edge springs, and the rigid motions that springs and foundations restrain. */
#include "constraint/springs.h"

#include "base/assert.h"
#include "constraint/dirichlet_directions.h"
#include "model/locate.h"
#include "space/edge_quadrature.h"
#include "space/quadrature_loop.h"

static rm_status_t add_spring_rows(constraints_t *constraints, const edge_spring_t *spring, const edge_t *edge,
                                   const edge_quadrature_t *boundary, int part) {
    const int count = boundary->quadrature.count;
    SCRATCH(scratch);
    held_directions_t held = {part, edge->tag, count, 0, boundary->oriented_points, {0}};
    double *at_rest;
    NEW(&scratch, at_rest, WRENCH * count);
    TRY(held_directions_add(&scratch, &held, spring->components, boundary->oriented_points, at_rest));
    held.rank = held.columns.count;
    held_directions_restrain(constraints, &held, boundary->locations);
    for (int column = 0; column < held.rank; column++)
        for (int i = 0; i < count; i++) {
            TRY(run_poll(constraints->run));
            condition_t condition = held_directions_condition(&held, column, i);
            condition.compliance = 1 / (spring->stiffness * edge->share * boundary->quadrature.weight[i]);
            TRY(held_directions_row(constraints->pool, constraints->space, &held, column, i,
                                    &boundary->locations[i], &condition, &constraints->springs));
        }
    return RM_OK;
}

rm_status_t add_edge_springs(constraints_t *constraints, const supports_t *supports) {
    const model_t *model = constraints->space->model;
    for (int s = 0; s < supports->springs.count; s++)
        for (const edge_t *edge = model->edges.items; edge < model->edges.items + model->edges.count; edge++) {
            SCRATCH(scratch);
            edge_quadratures_t boundaries = {0};
            if (edge->tag == supports->springs.items[s].tag)
                TRY(edge_quadratures(&scratch, constraints->space, edge, &boundaries));
            for (int k = 0; k < boundaries.count; k++)
                for (int part = 0; part < PARTS; part++)
                    TRY(add_spring_rows(constraints, &supports->springs.items[s], edge, &boundaries.items[k],
                                        part));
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
            ASSERT(matrix->size[b->node] == size);
            for (int i = 0; i < size; i++)
                for (int j = 0; j < size; j++)
                    block[i * size + j] += a->factor[i] * b->factor[j] / row->condition.compliance;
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
} foundation_restraint_t;

/* Some of the points serve, each with the exact surface's normal and a small weight, as they are many. */
static rm_status_t restrain_batch(void *context, const batch_t *batch) {
    enum { STRIDE = 31 }; /* a prime, so that it does not fall into step with the Gauss points of an element */
    enum { FEW_POINTS = 8 * STRIDE }; /* a stride would leave too few of these to restrain six motions */
    const double weight = 0.01;       /* its square, over thousands of points, is about that of one support */
    const int stride = batch->count > FEW_POINTS ? STRIDE : 1;
    const foundation_restraint_t *foundation = context;
    const model_t *model = foundation->constraints->space->model;
    for (int i = 0; i < batch->count; i += stride) {
        SCRATCH(scratch);
        const mesh_point_t *point = &batch->mesh_points[i];
        const patch_location_t on_patch = {batch->patch,
                                           point->mesh->kind->exact_location(point->mesh, &point->location)};
        const oriented_point_t oriented_point = location_oriented_point(model, &on_patch);
        held_directions_t held = {TRANSLATION, RM_FOUNDATIONS, 1, 0, &oriented_point, {0}};
        TRY(held_directions_add(&scratch, &held, foundation->flags, &oriented_point, (const double[WRENCH]){0}));
        held.rank = held.columns.count;
        for (int c = 0; c < held.rank; c++)
            vec_scale(weight, held.columns.items[c]->direction, held.columns.items[c]->direction);
        held_directions_restrain(foundation->constraints, &held, &on_patch);
    }
    return RM_OK;
}

rm_status_t restrain_by_foundation(constraints_t *constraints, int patch, const double stiffness[2]) {
    int flags = 0;
    if (stiffness[0] > 0)
        flags |= RM_FIX_U_NORMAL;
    if (stiffness[1] > 0)
        flags |= RM_FIX_U_TANGENT | RM_FIX_U_CONORMAL;
    if (flags == 0)
        return RM_OK;
    return for_quadrature_points_in_run(constraints->run, constraints->space, patch, restrain_batch,
                                        &(foundation_restraint_t){constraints, flags});
}
