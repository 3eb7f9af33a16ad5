/* Calls each kind of callback, and turns its failures into messages that name the point. */
#include "host/callback.h"

#include "base/assert.h"
#include "base/vec.h"

#include <string.h>

static rm_status_t pack_edge_vectors(pool_t *pool, int count, const oriented_point_t *points, rm_points_t *at) {
    double(*tangent)[3], (*conormal)[3];
    NEW(pool, tangent, count);
    NEW(pool, conormal, count);
    for (int i = 0; i < count; i++) {
        const double sense = points[i].turned ? -1 : 1;
        vec_scale(sense, points[i].tangent, tangent[i]);
        vec_scale(sense, points[i].conormal, conormal[i]);
    }
    at->tangent = tangent[0];
    at->conormal = conormal[0];
    return RM_OK;
}

/* Copies the points, of which there is at least one, into the arrays that a callback sees. */
static rm_status_t pack_points(pool_t *pool, bool on_boundary, const int *patch_numbers, int count,
                               const oriented_point_t *points, rm_points_t *at) {
    ASSERT(count > 0);
    double(*x)[3], (*normal)[3], (*param)[2];
    int *patch;
    NEW(pool, x, count);
    NEW(pool, normal, count);
    NEW(pool, param, count);
    NEW(pool, patch, count);
    for (int i = 0; i < count; i++) {
        vec_copy(points[i].x, x[i]);
        vec_copy(points[i].normal, normal[i]);
        memcpy(param[i], points[i].param, sizeof param[i]);
        patch[i] = patch_numbers ? patch_numbers[points[i].patch] : points[i].patch;
    }
    *at = (rm_points_t){count, x[0], normal[0], patch, points->implicit ? NULL : param[0], NULL, NULL, 0, 0};
    return on_boundary ? pack_edge_vectors(pool, count, points, at) : RM_OK;
}

rm_status_t source_eval(const field_source_t *source, const char *name, int width, bool on_boundary, int count,
                        const oriented_point_t *points, double *values) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < width; k++)
            values[i * width + k] = source->fn ? 0 : source->value[k];
    if (!source->fn || count == 0)
        return RM_OK;
    SCRATCH(scratch);
    rm_points_t at;
    TRY(pack_points(&scratch, on_boundary, source->patch_numbers, count, points, &at));
    const int code = source->fn(source->context, &at, values);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the %s callback returned %d for %d points from " PLACE " on patch %d",
          name, code, count, XYZ(points[0].x), at.patch[0]);
    const long bad = first_not_finite(values, (long)count * width);
    if (bad < 0)
        return RM_OK;
    const oriented_point_t *point = &points[bad / width];
    return FAIL(RM_ERROR_CALLBACK, "the %s callback gave %g at " PLACE " on patch %d", name, values[bad],
                XYZ(point->x), at.patch[bad / width]);
}

rm_status_t map_eval(const map_t *map, int count, const double *param, double *x) {
    memset(x, 0, (size_t)count * 3 * sizeof *x);
    const int code = map->fn(map->context, count, param, x);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the map callback returned %d for %d points from r = %g, s = %g", code,
          count, param[0], param[1]);
    const long bad = first_not_finite(x, 3L * count);
    if (bad < 0)
        return RM_OK;
    const double *at = param + 2 * (bad / 3);
    return FAIL(RM_ERROR_CALLBACK, "the map callback gave %g at r = %g, s = %g", x[bad], at[0], at[1]);
}

rm_status_t implicit_function_eval(const implicit_function_t *function, const char *name, int count,
                                   const double *x, double *values) {
    if (count == 0)
        return RM_OK;
    memset(values, 0, (size_t)count * sizeof *values);
    const int code = function->fn(function->context, count, x, values);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the %s callback returned %d for %d points from " PLACE, name, code, count,
          XYZ(x));
    const long bad = first_not_finite(values, count);
    CHECK(bad < 0, RM_ERROR_CALLBACK, "the %s callback gave %g at " PLACE, name, values[bad], XYZ(x + 3 * bad));
    return RM_OK;
}

rm_status_t tag_callback_eval(const tag_callback_t *tagger, int count, const oriented_point_t *points, int *tags) {
    SCRATCH(scratch);
    rm_points_t at;
    TRY(pack_points(&scratch, true, tagger->patch_numbers, count, points, &at));
    memset(tags, 0, (size_t)count * sizeof *tags);
    const int code = tagger->fn(tagger->context, &at, tags);
    CHECK(code == 0, RM_ERROR_CALLBACK, "the tag callback returned %d for %d points from " PLACE " on patch %d",
          code, count, XYZ(points[0].x), at.patch[0]);
    for (int i = 0; i < count; i++)
        CHECK(tags[i] >= 0, RM_ERROR_CALLBACK,
              "the tag callback gave %d at " PLACE "; a tag is above 0, or 0 for none", tags[i], XYZ(points[i].x));
    return RM_OK;
}
