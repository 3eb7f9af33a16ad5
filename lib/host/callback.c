#include "host/callback.h"

#include "base/vec.h"

#include <string.h>

static rm_status_t pack_points(pool_t *pool, bool on_boundary, int count, const oriented_point_t *oriented_points,
                               rm_points_t *at) {
    double(*vectors)[3], (*param)[2];
    int *patch;
    NEW(pool, vectors, (on_boundary ? 4 : 2) * count);
    NEW(pool, param, count);
    NEW(pool, patch, count);
    for (int i = 0; i < count; i++) {
        patch[i] = oriented_points[i].patch;
        memcpy(param[i], oriented_points[i].param, sizeof param[i]);
        vec_copy(oriented_points[i].x, vectors[i]);
        vec_copy(oriented_points[i].normal, vectors[count + i]);
        if (on_boundary) {
            vec_copy(oriented_points[i].tangent, vectors[2 * count + i]);
            vec_copy(oriented_points[i].conormal, vectors[3 * count + i]);
        }
    }
    *at = (rm_points_t){count, vectors[0], vectors[count], patch, oriented_points->implicit ? NULL : param[0],
                        NULL,  NULL};
    if (on_boundary) {
        at->tangent = vectors[2 * count];
        at->conormal = vectors[3 * count];
    }
    return RM_OK;
}

rm_status_t source_eval(const field_source_t *source, const char *name, int width, bool on_boundary, int count,
                        const oriented_point_t *oriented_points, double *values) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < width; k++)
            values[i * width + k] = source->fn ? 0 : source->value[k];
    if (!source->fn || count == 0)
        return RM_OK;
    SCRATCH(scratch);
    rm_points_t at;
    TRY(pack_points(&scratch, on_boundary, count, oriented_points, &at));
    const int code = source->fn(source->context, &at, values);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the %s callback returned %d for %d points from " PLACE " on patch %d",
          name, code, count, XYZ(oriented_points[0].x), oriented_points[0].patch);
    const long bad = first_not_finite(values, (long)count * width);
    CHECK(bad < 0, RM_ERROR_CALLBACK, "the %s callback gave %g at " PLACE " on patch %d", name, values[bad],
          XYZ(oriented_points[bad / width].x), oriented_points[bad / width].patch);
    return RM_OK;
}

rm_status_t map_eval(const map_t *map, int count, const double *param, double *x) {
    memset(x, 0, (size_t)count * 3 * sizeof *x);
    const int code = map->fn(map->context, count, param, x);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the map callback returned %d for %d points from r = %g, s = %g", code,
          count, param[0], param[1]);
    const long bad = first_not_finite(x, 3L * count);
    CHECK(bad < 0, RM_ERROR_CALLBACK, "the map callback gave %g at r = %g, s = %g", x[bad], param[bad / 3 * 2],
          param[bad / 3 * 2 + 1]);
    return RM_OK;
}

rm_status_t implicit_function_eval(const implicit_function_t *level, const char *name, int count, const double *x,
                                   double *values) {
    if (count == 0)
        return RM_OK;
    memset(values, 0, (size_t)count * sizeof *values);
    const int code = level->fn(level->context, count, x, values);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the %s callback returned %d for %d points from " PLACE, name, code, count,
          XYZ(x));
    const long bad = first_not_finite(values, count);
    CHECK(bad < 0, RM_ERROR_CALLBACK, "the %s callback gave %g at " PLACE, name, values[bad], XYZ(x + 3 * bad));
    return RM_OK;
}

rm_status_t tag_callback_eval(const tag_callback_t *tagger, int count, const oriented_point_t *oriented_points,
                              int *tags) {
    SCRATCH(scratch);
    rm_points_t at;
    TRY(pack_points(&scratch, true, count, oriented_points, &at));
    memset(tags, 0, (size_t)count * sizeof *tags);
    const int code = tagger->fn(tagger->context, &at, tags);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the tag callback returned %d for %d points from " PLACE " on patch %d",
          code, count, XYZ(oriented_points[0].x), oriented_points[0].patch);
    for (int i = 0; i < count; i++)
        CHECK(tags[i] >= 0, RM_ERROR_CALLBACK,
              "the tag callback gave %d at " PLACE "; a tag is above 0, or 0 for none", tags[i],
              XYZ(oriented_points[i].x));
    return RM_OK;
}
