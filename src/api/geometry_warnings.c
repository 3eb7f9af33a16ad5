/* A geometry's warnings. Finding them takes a search for the joints, so that is done once, on the first request. */
#include "handles.h"
#include "topology/build_model.h"

#include <string.h>

struct warnings_cache {
    pool_t pool;
    warnings_t warnings;
};

void geometry_forget_warnings(rm_geometry_t *geometry) {
    struct warnings_cache *cache = atomic_exchange(geometry->cache, NULL);
    if (cache)
        pool_free(&cache->pool);
}

static rm_status_t find_warnings(pool_t *pool, const input_geometry_t *input, warnings_t *warnings) {
    if (input->patches.count == 0)
        return warnings_append(pool, warnings, &input->warnings);
    input_geometry_t untagged = *input;
    untagged.rules.count = 0;
    untagged.orient = false;
    model_t *model;
    rm_status_t status = model_create(&untagged, &model);
    if (status == RM_ERROR_MEMORY)
        return status;
    if (status != RM_OK) {
        TRY(warnings_append(pool, warnings, &input->warnings));
        return warnings_add(pool, warnings, WARNING_NOT_CHECKED, "rm_problem_create would refuse this geometry: %s",
                            current_error());
    }
    status = warnings_append(pool, warnings, &model->warnings);
    shared_release(&model->shared);
    return status;
}

static rm_status_t create_cache(const input_geometry_t *input, struct warnings_cache **cache) {
    SCRATCH(pool);
    struct warnings_cache *made;
    NEW(&pool, made, 1);
    TRY(find_warnings(&pool, input, &made->warnings));
    pool_adopt(&made->pool, &pool);
    *cache = made;
    return RM_OK;
}

const char *rm_geometry_warnings(const rm_geometry_t *geometry) {
    DEFAULT_FLOATS;
    if (!geometry)
        return "";
    struct warnings_cache *cache = atomic_load(geometry->cache);
    if (cache)
        return warnings_text(&cache->warnings);

    /* This call has no status, so it leaves the thread's last error as it was. */
    char earlier_error[MESSAGE_SIZE];
    memcpy(earlier_error, current_error(), sizeof earlier_error);
    const rm_status_t status = create_cache(&geometry->input, &cache);
    set_error("%s", earlier_error);
    if (status != RM_OK)
        return "not checked: there is not enough memory to search the geometry; free some, and ask again";

    /* Several threads may ask at once, and the first answer stays. */
    struct warnings_cache *first = NULL;
    if (atomic_compare_exchange_strong(geometry->cache, &first, cache))
        return warnings_text(&cache->warnings);
    pool_free(&cache->pool);
    return warnings_text(&first->warnings);
}
