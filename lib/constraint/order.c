#include "constraint/reduce.h"

#include "base/sets.h"
#include "solver/dissect.h"

enum { PATCH_KEYS = 3 }; /* where the three that rank the patches along x, y and z start */

/* Patches that lie level with one another still get ranks of their own, so that a cut can part them. */
static rm_status_t rank_patches(const model_t *model, int axis, int (*ranks)[3]) {
    SCRATCH(scratch);
    double *order;
    NEW(&scratch, order, model->patch_count);
    box_t whole = box_empty();
    for (int k = 0; k < model->patch_count; k++)
        box_merge(&whole, &model->patches[k].box);
    for (int k = 0; k < model->patch_count; k++) {
        double centre[3];
        box_centre(&model->patches[k].box, centre);
        order[k] = floor(1e6 * (centre[axis] - whole.low[axis]) / model->size) * model->patch_count + k;
    }
    sort_unique_doubles(order, model->patch_count, 0);
    for (int i = 0; i < model->patch_count; i++)
        ranks[(long)order[i] % model->patch_count][axis] = i;
    return RM_OK;
}

static void key_net(const net_t *net, const int rank[3], keys_t *keys) {
    for (int f = 0; f < net->basis[0].size * net->basis[1].size; f++)
        for (int axis = 0; axis < 3; axis++) {
            keys_t *own = &keys[net->node[f]];
            own->low[PATCH_KEYS + axis] = min_int(own->low[PATCH_KEYS + axis], rank[axis]);
            own->high[PATCH_KEYS + axis] = max_int(own->high[PATCH_KEYS + axis], rank[axis]);
        }
}

static rm_status_t order_nodes(run_t *run, const space_t *space, const blocks_t *pattern, int *order) {
    const int patches = space->model->patch_count;
    SCRATCH(scratch);
    keys_t *keys;
    int(*ranks)[3];
    NEW(&scratch, keys, space->node_count);
    NEW(&scratch, ranks, patches);
    for (int axis = 0; axis < 3; axis++)
        TRY(rank_patches(space->model, axis, ranks));
    for (int node = 0; node < space->node_count; node++) {
        const int *index = space->nodes[node].index;
        const int *rank = ranks[space->nodes[node].patch];
        keys[node] = (keys_t){{index[0], index[1], index[2], rank[0], rank[1], rank[2]},
                              {index[0], index[1], index[2], rank[0], rank[1], rank[2]}};
    }
    for (int k = 0; k < space->layer_count * patches; k++)
        key_net(&space->layers[k / patches].nets[k % patches], ranks[k % patches], keys);
    return dissect(run, pattern, keys, order);
}

/* Chains the multipliers behind the last of their nodes, each numbered from 1. Before that one is eliminated, a
 * multiplier's pivot could be zero. */
static rm_status_t chain_multipliers(const frames_t *frames, const multipliers_t *multipliers, int nodes,
                                     const int *order, int *head, int *next) {
    SCRATCH(scratch);
    int *position;
    NEW(&scratch, position, frames->unknowns);
    for (int i = 0; i < nodes; i++)
        for (int k = 0; k < frame_size(&frames->of[order[i]]); k++)
            position[frames->of[order[i]].first + k] = i;
    const sparse_rows_t *rows = &multipliers->reduced;
    for (int m = multipliers->row.count - 1; m >= 0; m--) {
        int last = 0;
        for (int c = rows->start.items[m]; c < rows->start.items[m + 1]; c++)
            last = max_int(last, position[rows->coefficients.items[c].unknown]);
        next[m] = head[last];
        head[last] = m + 1;
    }
    return RM_OK;
}

rm_status_t order_unknowns(pool_t *pool, run_t *run, const space_t *space, const blocks_t *pattern,
                           const frames_t *frames, const multipliers_t *multipliers, elimination_t *elimination) {
    SCRATCH(scratch);
    int *order, *head, *next, placed = 0;
    NEW(&scratch, order, space->node_count);
    NEW(&scratch, head, space->node_count);
    NEW(&scratch, next, multipliers->row.count);
    TRY(order_nodes(run, space, pattern, order));
    TRY(chain_multipliers(frames, multipliers, space->node_count, order, head, next));
    NEW(pool, elimination->start, space->node_count + multipliers->row.count + 1);
    NEW(pool, elimination->unknowns, frames->unknowns + multipliers->row.count);
    elimination->groups = 0;
    for (int i = 0; i < space->node_count; i++) {
        const frame_t *frame = &frames->of[order[i]];
        if (frame_size(frame) > 0)
            elimination->start[elimination->groups++] = placed + 1;
        for (int k = 0; k < frame_size(frame); k++)
            elimination->unknowns[placed++] = frame->first + k + 1;
        for (int m = head[i]; m > 0; m = next[m - 1]) {
            elimination->start[elimination->groups++] = placed + 1;
            elimination->unknowns[placed++] = frames->unknowns + m;
        }
    }
    elimination->start[elimination->groups] = placed + 1;
    return RM_OK;
}
