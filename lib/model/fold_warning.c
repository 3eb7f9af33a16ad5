/* Folds are found with each patch, and reported with the model. */
#include "model/fold_warning.h"

/* A lesser share of a patch changes its weight and stiffness by under a tenth of a solve's default tolerance. */
static const double NEGLIGIBLE_FOLD = 1e-4;

rm_status_t warn_of_folds(pool_t *pool, int count, const patch_t *patches, warnings_t *warnings) {
    for (int k = 0; k < count; k++) {
        const fold_t *fold = &patches[k].fold;
        if (fold->share > NEGLIGIBLE_FOLD)
            TRY(warnings_add(pool, warnings, WARNING_FOLD,
                             "patch %d folds back on itself at " PLACE
                             ", with about %.1g%% of its area. The wall counts "
                             "twice there, and its stresses mean nothing; repair the face if that part matters",
                             k, XYZ(fold->x), 100 * fold->share));
    }
    return RM_OK;
}
