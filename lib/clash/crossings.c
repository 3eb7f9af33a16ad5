/* Gathers the crossings of all kinds of patch, and words their warnings. */
#include "clash/crossings.h"

#include "clash/level_set_crossings.h"
#include "clash/parametric_crossings.h"

static const char *cure(const model_t *model, const finding_t *finding) {
    if (could_be_joined(model, finding))
        return "split one of them along the crossing";
    return "a level set is joined to nothing, so give both as NURBS or maps, with one split along the crossing";
}

rm_status_t warn_of_crossings(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    findings_t findings = {0};
    TRY(find_parametric_crossings(&scratch, model, &findings));
    TRY(find_level_set_crossings(&scratch, model, &findings));
    findings_merge(model, &findings);
    for (int i = 0; i < min_int(findings.count, MOST_LISTED); i++) {
        const finding_t *found = &findings.items[i];
        TRY(warnings_add(pool, &model->warnings, WARNING_CROSSING,
                         "patches %d and %d pass through each other at " PLACE ", and are not joined there; %s",
                         found->number[0], found->number[1], XYZ(found->x), cure(model, found)));
    }
    return warn_of_the_rest(pool, &model->warnings, WARNING_CROSSING, &findings);
}
