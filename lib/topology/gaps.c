/* Gathers the gaps of all kinds of patch, and tries the joint tolerance that would close each. */
#include "topology/gaps.h"

#include "clash/level_set_gaps.h"
#include "clash/parametric_gaps.h"
#include "topology/interfaces.h"

#include <stdlib.h>

/* The tolerance that a warning gives, over the widest gap that the probes saw. */
static const double SPARE = 1.1;

/* To two digits, so that the value in the text is the value that was tried. */
static double round_up(double value) {
    const double unit = pow(10, floor(log10(value)) - 1);
    return ceil(value / unit) * unit;
}

/* Gives the joint tolerance that closes the gap, or 0 if there is none. */
static rm_status_t find_tolerance(const gap_search_t *search, const finding_t *found, double *relative) {
    const model_t *model = search->model;
    const widest_gap_t *widest = &search->widest.items[found->detail];
    const double trial = round_up(SPARE * greater(found->size, model->tolerance) / model->size);
    bool joins = false;
    if (trial <= GREATEST_JOINT_TOLERANCE)
        TRY(would_join(model, &widest->line, widest->t, found->patch[1], trial * model->size, &joins));
    *relative = joins ? trial : 0;
    return RM_OK;
}

#define GAP_TEXT "a free edge of patch %d runs along patch %d at " PLACE ", %.3g away and so within the thickness; "
#define GAP_VALUES(found) (found)->number[0], (found)->number[1], XYZ((found)->x), (found)->size

static rm_status_t warn_of_gap(pool_t *pool, const gap_search_t *search, const finding_t *found,
                               warnings_t *warnings) {
    if (!could_be_joined(search->model, found))
        return warnings_add(pool, warnings, WARNING_GAP,
                            GAP_TEXT "a level set is joined to nothing, so to join them give both as NURBS or maps",
                            GAP_VALUES(found));
    double relative;
    TRY(find_tolerance(search, found, &relative));
    if (relative == 0)
        return warnings_add(pool, warnings, WARNING_GAP,
                            GAP_TEXT
                            "no joint tolerance joins it, as the gap is too wide for the patches' width or the "
                            "edge's length, so extend the patch until they meet",
                            GAP_VALUES(found));
    return warnings_add(pool, warnings, WARNING_GAP,
                        GAP_TEXT "to join it, call rm_geometry_set_joint_tolerance with %.2g", GAP_VALUES(found),
                        relative);
}

static int widest_first(const void *first, const void *second) {
    const finding_t *a = first;
    const finding_t *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->detail - b->detail;
}

rm_status_t warn_of_gaps(pool_t *pool, const model_t *model, const thickness_t *thickness, warnings_t *warnings) {
    SCRATCH(scratch);
    gap_search_t search = {.model = model, .thickness = thickness, .pool = &scratch};
    TRY(find_parametric_gaps(&search));
    TRY(find_level_set_gaps(&search));
    if (search.findings.count == 0)
        return RM_OK;
    findings_merge(model, &search.findings);
    /* Then the first line's tolerance serves for all. */
    qsort(search.findings.items, (size_t)search.findings.count, sizeof *search.findings.items, widest_first);
    for (int i = 0; i < min_int(search.findings.count, MOST_LISTED); i++)
        TRY(warn_of_gap(pool, &search, &search.findings.items[i], warnings));
    return warn_of_the_rest(pool, warnings, WARNING_GAP, &search.findings);
}
