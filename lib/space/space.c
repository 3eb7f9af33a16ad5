/* Sharing a space, and what can be asked of it as a whole. */
#include "space/space.h"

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

int space_degree(const space_t *space) {
    int degree = 0;
    for (int patch = 0; patch < space->model->patch_count; patch++)
        degree = max_int(degree, space->meshes[patch].degree);
    return degree;
}
