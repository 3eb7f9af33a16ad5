/* Splitting the regions of a patch's parameter plane along drawn lines. */
#ifndef LINES_SPLIT_REGIONS_H
#define LINES_SPLIT_REGIONS_H

#include "model/model.h"

/* A line that has bounded a region, and the sign of its function there. */
typedef struct split_record {
    const drawn_line_t *line;
    int side;
    const struct split_record *earlier; /* or NULL */
} split_record_t;

/* A region between lines. It is connected once a line has split it. */
typedef struct {
    trimmed_region_t region;
    const split_record_t *splits; /* the latest, or NULL if there has been none */
} line_region_t;

typedef LIST(line_region_t) line_regions_t;

/* Lists the regions into which the model's lines split the patch with this number. It lists none if they leave the
 * patch as it is. */
rm_status_t split_regions(pool_t *pool, const model_t *model, const patch_t *patch, int number,
                          line_regions_t *regions);
/* Returns the side of a line on which a region lies: -1 or 1, or 0 if the line has not split it off. */
int side_of_split(const split_record_t *splits, const drawn_line_t *line);
/* Tells whether two regions of one patch come from the two sides of one split along the line. */
bool parted_by(const split_record_t *a, const split_record_t *b, const drawn_line_t *line);
/* Returns a region's area in the parameters, to rounding. */
double region_area(const trimmed_region_t *region);

#endif
