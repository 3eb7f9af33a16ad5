/* A problem's life. */
#include "handles.h"
#include "topology/build_model.h"

void release_from_patches(index_range_t range, shared_t **memory) {
    for (int k = range.first; k < range.end; k++) {
        if (memory[k])
            shared_release(memory[k]);
        memory[k] = NULL;
    }
}

void hand_to_patches(pool_t *pool, shared_t *head, index_range_t range, shared_t **memory) {
    release_from_patches(range, memory);
    shared_init(head, pool);
    for (int k = range.first; k < range.end; k++) {
        shared_retain(head);
        memory[k] = head;
    }
    shared_release(head);
}

static rm_status_t create_on_model(model_t *model, rm_problem_t **problem) {
    SCRATCH(pool);
    rm_problem_t *made;
    const int patches = model->patch_count;
    NEW(&pool, made, 1);
    made->data.model = model;
    NEW(&pool, made->data.sections, patches);
    NEW(&pool, made->layup_memory, patches);
    NEW(&pool, made->data.strengths, patches);
    NEW(&pool, made->strength_memory, patches);
    NEW(&pool, made->knot_memory, patches);
    TRY(default_discretisation(&pool, &made->data));
    made->given_meshes = made->data.options.meshes;
    for (int k = 0; k < patches; k++)
        made->data.sections[k].fibre.value[0] = 1;
    pool_adopt(&made->pool, &pool);
    *problem = made;
    return RM_OK;
}

rm_status_t rm_problem_create(const rm_geometry_t *geometry, rm_problem_t **problem) {
    DEFAULT_FLOATS;
    REQUIRE(problem);
    *problem = NULL;
    REQUIRE(geometry);
    model_t *model;
    TRY(model_create(&geometry->input, &model));
    const rm_status_t status = create_on_model(model, problem);
    if (status != RM_OK)
        shared_release(&model->shared);
    return status;
}

void rm_problem_destroy(rm_problem_t *problem) {
    if (!problem)
        return;
    DEFAULT_FLOATS;
    problem_forget_discretisations(&problem->data, 0);
    problem_forget_last_mesh(&problem->data);
    pool_free(&problem->kept_mesh.pool);
    pool_free(&problem->coupling_pool);
    const index_range_t all = {0, problem->data.model->patch_count};
    release_from_patches(all, problem->layup_memory);
    release_from_patches(all, problem->strength_memory);
    release_from_patches(all, problem->knot_memory);
    shared_release(&problem->data.model->shared);
    pool_free(&problem->pool);
}
