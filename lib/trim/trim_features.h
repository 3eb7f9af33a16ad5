/* The holes and notches of a trimmed patch, around which a solution changes fastest. */
#ifndef TRIM_TRIM_FEATURES_H
#define TRIM_TRIM_FEATURES_H

#include "trim/trimmed_region.h"

/* In the parameter plane. */
typedef struct {
    rect_t window;
    double area;
} trim_feature_t;

typedef LIST(trim_feature_t) trim_features_t;

rm_status_t find_trim_features(pool_t *pool, const trimmed_region_t *region, trim_features_t *trim_features);

/* The mean distance across it along d. For a slanting slit that is far less than the window's width. */
static inline double trim_feature_chord(const trim_feature_t *trim_feature, int d) {
    return trim_feature->area / rect_width(&trim_feature->window, 1 - d);
}

#endif
