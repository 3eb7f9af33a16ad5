/* The checks on arguments that several functions of the API share. */
#include "handles.h"

rm_status_t check_patches(int patch, int count, index_range_t *range) {
    CHECK(patch == RM_ALL || (patch >= 0 && patch < count), RM_ERROR_ARGUMENT,
          "there is no patch %d: the geometry has %d, numbered from 0", patch, count);
    *range = patch == RM_ALL ? (index_range_t){0, count} : (index_range_t){patch, patch + 1};
    return RM_OK;
}

rm_status_t check_finite(const char *name, const double *values, long count) {
    const long bad = first_not_finite(values, count);
    CHECK(bad < 0, RM_ERROR_ARGUMENT, "value %ld of the %s is %g", bad, name, values[bad]);
    return RM_OK;
}

rm_status_t check_positive(const char *name, double value) {
    CHECK(value > 0 && isfinite(value), RM_ERROR_ARGUMENT, "the %s is %g; it must be above 0 and finite", name,
          value);
    return RM_OK;
}

rm_status_t check_tag(const model_t *model, int tag) {
    CHECK(model_has_tag(model, tag), RM_ERROR_ARGUMENT,
          "no boundary carries the tag %d; tags are above 0, and are given before rm_problem_create", tag);
    return RM_OK;
}
