/* The holes and notches of a trimmed patch, around which a solution changes fastest. */
#ifndef TRIM_TRIM_FEATURES_H
#define TRIM_TRIM_FEATURES_H

#include "trim/trimmed_region.h"

/* A hole or a notch, in the parameter plane. */
typedef struct {
    rect_t rect; /* around it */
    double area;
} trim_feature_t;

typedef LIST(trim_feature_t) trim_features_t;

/* Appends the holes of a region, and the notches in its outer boundary. */
rm_status_t find_trim_features(pool_t *pool, const trimmed_region_t *region, trim_features_t *features);

/* Returns the mean distance across a feature along d. For a slanting slit that is far less than its rectangle's. */
static inline double trim_feature_chord(const trim_feature_t *feature, int d) {
    return feature->area / rect_width(&feature->rect, 1 - d);
}

#endif
