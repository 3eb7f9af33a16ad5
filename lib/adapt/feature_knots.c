/* Marches along each direction with the element size that the nearest hole or notch asks for. */
#include "adapt/feature_knots.h"

#include "trim/trim_features.h"

/* Each hole or notch refines a whole band of its patch. So the bands share the elements of a few features, and very
 * many features are left to the even elements. */
enum { FULLY_SERVED = 8, MOST_TRIM_FEATURES = 256 };
enum { STRIDES = 16 }; /* of the march, to an element */

/* The wanted size is (CHORD_MARGIN chord + SIZE_GROWTH distance) / across, so it grows gently with the distance. */
static const double CHORD_MARGIN = 1.25;
static const double SIZE_GROWTH = 3;
/* Of the domain. A slit has no width, and would ask for elements of none. */
static const double LEAST_CHORD = 1e-4;

/* Along direction d. The elements that are wanted are stretched, if there would be too many. */
typedef struct {
    const trim_feature_t *trim_features;
    int count, d;
    double even, least_chord, across, stretch;
} spacing_t;

static double size_at(const spacing_t *spacing, double x) {
    double size = spacing->even;
    for (const trim_feature_t *trim_feature = spacing->trim_features;
         trim_feature < spacing->trim_features + spacing->count; trim_feature++) {
        const double *range = trim_feature->rect.range[spacing->d];
        const double away = fabs(x - clamp(x, range[0], range[1]));
        const double chord = greater(trim_feature_chord(trim_feature, spacing->d), spacing->least_chord);
        size = lesser(size, (CHORD_MARGIN * chord + SIZE_GROWTH * away) / spacing->across);
    }
    return size;
}

static rm_status_t place_knots(pool_t *pool, const double range[2], spacing_t *spacing, knot_options_t *along) {
    SCRATCH(scratch);
    double_list_t positions = {0};
    double x = 0;
    do {
        PUSH(&scratch, positions, range[0] + x);
        x += size_at(spacing, range[0] + x) / STRIDES;
    } while (x < range[1] - range[0]);
    const double wanted = (double)positions.count / STRIDES;
    const int elements = (int)ceil(lesser(wanted, along->elements + FULLY_SERVED * spacing->across));
    spacing->stretch = wanted / elements;
    if (elements <= along->elements + 1)
        return RM_OK;
    NEW(pool, along->given, elements);
    for (int i = 1; i < elements; i++)
        along->given[along->given_count++] = positions.items[(long)i * positions.count / elements];
    /* The slack keeps an element from being halved for a stride too many. */
    along->elements = max_int(1, 3 * along->elements / 4);
    along->parts = 1;
    return RM_OK;
}

/* A hole or a slit frees the energy of a disc about twice as wide as it is long. */
static double hidden_share(const trimmed_region_t *region, const spacing_t spacings[2], int degree,
                           const trim_feature_t *trim_feature) {
    double length = 0;
    for (int d = 0; d < 2; d++) {
        const double size = spacings[d].stretch * size_at(&spacings[d], lerp(trim_feature->rect.range[d], 0.5));
        if ((degree + 1) * size < 2 * trim_feature_chord(trim_feature, d))
            return 0;
        length = hypot(length, rect_width(&trim_feature->rect, d) / rect_width(&region->rect, d));
    }
    return 2 * length * length;
}

rm_status_t add_trim_feature_knots(pool_t *pool, const trimmed_region_t *region, double across,
                                   patch_mesh_options_t *mesh, double *hidden) {
    SCRATCH(scratch);
    trim_features_t trim_features = {0};
    spacing_t spacings[2];
    TRY(find_trim_features(&scratch, region, &trim_features));
    for (int d = 0; d < 2; d++) {
        const double width = rect_width(&region->domain, d);
        spacings[d] = (spacing_t){.trim_features = trim_features.items,
                                  .count = trim_features.count > MOST_TRIM_FEATURES ? 0 : trim_features.count,
                                  .d = d,
                                  .even = width / mesh->along[d].elements,
                                  .least_chord = LEAST_CHORD * width,
                                  .across = across};
        TRY(place_knots(pool, region->domain.range[d], &spacings[d], &mesh->along[d]));
    }
    *hidden = 0;
    for (int k = 0; k < trim_features.count; k++)
        *hidden += hidden_share(region, spacings, mesh->degree, &trim_features.items[k]);
    return RM_OK;
}
