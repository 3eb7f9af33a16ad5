/* Compares lists of loads. */
#include "dynamics/same_loads.h"

static bool same_values(const double a[WRENCH], const double b[WRENCH]) {
    for (int k = 0; k < WRENCH; k++)
        if (a[k] != b[k])
            return false;
    return true;
}

static bool same_spread_load(const load_t *a, const load_t *b) {
    return a->kind == b->kind && a->where == b->where && a->source.fn == b->source.fn &&
           a->source.context == b->source.context && same_values(a->source.value, b->source.value);
}

static bool same_point_load(const point_load_t *a, const point_load_t *b) {
    return a->on_patch.patch == b->on_patch.patch && same_location(&a->on_patch.location, &b->on_patch.location) &&
           same_values(a->wrench, b->wrench);
}

static bool same_reference_load(const reference_load_t *a, const reference_load_t *b) {
    return a->reference == b->reference && same_values(a->wrench, b->wrench);
}

bool same_loads(const loads_t *a, const loads_t *b) {
    if (a->spread.count != b->spread.count || a->points.count != b->points.count ||
        a->on_references.count != b->on_references.count)
        return false;
    for (int k = 0; k < a->spread.count; k++)
        if (!same_spread_load(&a->spread.items[k], &b->spread.items[k]))
            return false;
    for (int k = 0; k < a->points.count; k++)
        if (!same_point_load(&a->points.items[k], &b->points.items[k]))
            return false;
    for (int k = 0; k < a->on_references.count; k++)
        if (!same_reference_load(&a->on_references.items[k], &b->on_references.items[k]))
            return false;
    return true;
}
