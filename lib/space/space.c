/* Sharing a space, and what can be asked of it as a whole. */
#include "space/space.h"

rm_status_t space_add_references(space_t *space, const reference_points_t *references) {
    if (references->count == 0)
        return RM_OK;
    pool_t *pool = &space->shared.pool;
    node_t *nodes;
    NEW(pool, nodes, space->node_count + references->count);
    for (int node = 0; node < space->node_count; node++)
        nodes[node] = space->nodes[node];
    space->nodes = nodes;
    for (int r = 0; r < references->count; r++) {
        PUSH(pool, space->references, references->items[r]);
        nodes[space->node_count].block = NO_BLOCK;
        vec_copy(references->items[r].x, nodes[space->node_count].x);
        space->node_count++;
    }
    return RM_OK;
}

void space_retain(space_t *space) {
    shared_retain(&space->model->shared);
    shared_retain(&space->shared);
}

void space_release(space_t *space) {
    if (!space)
        return;
    model_t *model = space->model;
    shared_release(&space->shared);
    shared_release(&model->shared);
}

body_t space_body(const space_t *space, int index) {
    const model_t *model = space->model;
    if (index < model->body_count)
        return model->bodies[index];
    body_t body = {.size = model->size};
    vec_copy(space->nodes[reference_node(space, index - model->body_count)].x, body.centre);
    return body;
}

int space_degree(const space_t *space) {
    int degree = 0;
    for (int patch = 0; patch < space->model->patch_count; patch++)
        degree = max_int(degree, space->meshes[patch].degree);
    return degree;
}
