/* The subpatches of one patch follow each other, in the order of the user's patches. */
#include "lines/split_patches.h"

#include "lines/subpatch.h"

/* The model's patches while they are being listed. */
typedef struct {
    LIST(patch_t) patches;
    int_list_t numbers;
    LIST(const split_record_t *) splits;
} patch_listing_t;

rm_status_t check_takes_lines(const patch_t *patch, int number) {
    CHECK(patch->kind->has_parameters, RM_ERROR_UNSUPPORTED,
          "patch %d is %s, which takes no line: a line is a joint, and that kind of patch is joined to nothing. "
          "Give it as a NURBS or a map, or name the other patches in place of RM_ALL",
          number, patch->kind->name);
    return RM_OK;
}

static rm_status_t list_patch(pool_t *scratch, const patch_t *patch, int number, const split_record_t *splits,
                              patch_listing_t *listing) {
    PUSH(scratch, listing->patches, *patch);
    PUSH(scratch, listing->numbers, number);
    PUSH(scratch, listing->splits, splits);
    return RM_OK;
}

static rm_status_t split_patch(pool_t *pool, pool_t *scratch, const model_t *model, int number,
                               patch_listing_t *listing) {
    const patch_t *patch = &model->patches[number];
    for (int l = 0; l < model->lines.count; l++)
        if (line_is_on(&model->lines.items[l], number))
            TRY(check_takes_lines(patch, number));
    line_regions_t regions;
    TRY(split_regions(scratch, model, patch, number, &regions));
    if (regions.count == 0)
        return list_patch(scratch, patch, number, NULL, listing);
    for (int k = 0; k < regions.count; k++) {
        patch_t subpatch;
        TRY(subpatch_create(pool, patch, &regions.items[k].region, &subpatch));
        TRY(list_patch(scratch, &subpatch, number, regions.items[k].splits, listing));
    }
    return RM_OK;
}

rm_status_t split_patches(pool_t *pool, pool_t *scratch, model_t *model, const split_record_t ***splits) {
    patch_listing_t listing = {0};
    model->given_count = model->patch_count;
    NEW(pool, model->subpatches, model->given_count);
    for (int number = 0; number < model->given_count; number++) {
        model->subpatches[number].first = listing.patches.count;
        TRY(split_patch(pool, scratch, model, number, &listing));
        model->subpatches[number].end = listing.patches.count;
    }
    model->patch_count = listing.patches.count;
    /* The parents stay where they are. */
    if (model->patch_count > model->given_count)
        COPY(pool, model->patches, listing.patches.items, model->patch_count);
    COPY(pool, model->patch_numbers, listing.numbers.items, model->patch_count);
    *splits = listing.splits.items;
    return RM_OK;
}
