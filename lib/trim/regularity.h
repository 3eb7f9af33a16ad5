/* Whether a surface is regular: it has area everywhere, and does not fold over. */
#ifndef TRIM_REGULARITY_H
#define TRIM_REGULARITY_H

#include "trim/trimmed_region.h"

/* A fold doubles the shell where it lies. Up to this share of a patch's area, that is a flaw of the input geometry,
 * such as CAD leaves at tips and edges; past it, the patch is not the surface that was meant. */
#define MOST_FOLDED 0.02

/* How much of a surface is folded back on the rest, and where most of that is. */
typedef struct {
    double share; /* of the area, to about a digit; 0 if there is no fold */
    double x[3], param[2];
    bool has_hairpin; /* whether the normal turns back within a fraction of a span, by a fold or a tight bend */
} fold_t;

/* Measures the folds of the part of a surface in a region, or of all of it if that is NULL. Fails with
 * RM_ERROR_GEOMETRY, with the place, if their share passes `most`, or if a span has no area. Poles and kinks are no
 * folds. */
rm_status_t surface_check(const surface_t *surface, const trimmed_region_t *region, double most, fold_t *fold);

#endif
