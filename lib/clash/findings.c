/* Sorting and counting findings. */
#include "clash/findings.h"

#include "base/vec.h"

#include <stdlib.h>

rm_status_t findings_add(pool_t *pool, const int patch[2], const double x[3], findings_t *findings) {
    PUSH(pool, *findings, (finding_t){.patch = {patch[0], patch[1]}, .x = {x[0], x[1], x[2]}});
    return RM_OK;
}

static int compare_pairs(const finding_t *a, const finding_t *b) {
    const int lower = min_int(a->number[0], a->number[1]) - min_int(b->number[0], b->number[1]);
    return lower != 0 ? lower : max_int(a->number[0], a->number[1]) - max_int(b->number[0], b->number[1]);
}

static int by_pair_and_size(const void *first, const void *second) {
    const finding_t *a = first;
    const finding_t *b = second;
    const int pairs = compare_pairs(a, b);
    return pairs != 0 ? pairs : (a->size < b->size) - (a->size > b->size);
}

void findings_merge(const model_t *model, findings_t *findings) {
    if (findings->count == 0)
        return;
    for (int i = 0; i < findings->count; i++)
        for (int k = 0; k < 2; k++)
            findings->items[i].number[k] = patch_number(model, findings->items[i].patch[k]);
    qsort(findings->items, (size_t)findings->count, sizeof *findings->items, by_pair_and_size);
    int kept = 1;
    for (int i = 1; i < findings->count; i++)
        if (compare_pairs(&findings->items[kept - 1], &findings->items[i]) != 0)
            findings->items[kept++] = findings->items[i];
    findings->count = kept;
}

bool could_be_joined(const model_t *model, const finding_t *finding) {
    return patch_boundary_curve_count(&model->patches[finding->patch[0]]) > 0 &&
           patch_boundary_curve_count(&model->patches[finding->patch[1]]) > 0;
}

rm_status_t warn_of_the_rest(pool_t *pool, warnings_t *warnings, warning_kind_t kind, const findings_t *findings) {
    if (findings->count <= MOST_LISTED)
        return RM_OK;
    const finding_t *next = &findings->items[MOST_LISTED];
    return warnings_add(pool, warnings, kind,
                        "%d more pairs of patches are like these, the next at " PLACE "; the cure is the same",
                        findings->count - MOST_LISTED, XYZ(next->x));
}
