/* Finding holes and notches. A notch is a stretch of an outer cycle, between two convex vertices of a polygon on
 * it, along which it turns inwards. */
#include "trim/trim_features.h"

/* The chords that stand for a curved segment: enough to show an S in it. */
enum { CHORDS = 4 };

/* In radians: a turn that is under a drawing's accuracy counts as straight on. */
static const double STRAIGHT = 1e-3;
/* In radians: a boundary that turns inwards by less, about 30 degrees, hardly concentrates stress. */
static const double NOTCH = 0.5;

typedef struct {
    double param[2];
    double turn; /* above 0 where the region is convex */
} outline_vertex_t;

typedef LIST(outline_vertex_t) outline_t;

/* The angle by which a polygon turns left, as if the rectangle were square. */
static double turn_at(const rect_t *rect, const double before[2], const double at[2], const double after[2]) {
    double in[2], out[2];
    for (int d = 0; d < 2; d++) {
        in[d] = (at[d] - before[d]) / rect_width(rect, d);
        out[d] = (after[d] - at[d]) / rect_width(rect, d);
    }
    return atan2(in[0] * out[1] - in[1] * out[0], in[0] * out[0] + in[1] * out[1]);
}

static rm_status_t make_outline(pool_t *pool, const rect_t *rect, const trim_loop_t *cycle, outline_t *outline) {
    for (int k = 0; k < cycle->segments.count; k++) {
        const bezier_t *segment = &cycle->segments.items[k];
        const int chords = segment->degree > 1 ? CHORDS : 1;
        for (int i = 0; i < chords; i++) {
            outline_vertex_t vertex = {0};
            bezier_eval(segment, (double)i / chords, vertex.param);
            PUSH(pool, *outline, vertex);
        }
    }
    const int count = outline->count;
    for (int i = 0; i < count; i++) {
        const double *before = outline->items[(i + count - 1) % count].param;
        const double *after = outline->items[(i + 1) % count].param;
        outline->items[i].turn = turn_at(rect, before, outline->items[i].param, after);
    }
    return RM_OK;
}

static bool is_convex(const outline_vertex_t *vertex) {
    return !(vertex->turn <= STRAIGHT);
}

/* Measures the stretch from a convex vertex to the next. Returns how far the boundary turns inwards on the way. */
static double follow_notch(const outline_t *outline, int start, trim_feature_t *notch) {
    const double *origin = outline->items[start].param;
    *notch = (trim_feature_t){.rect = rect_empty()};
    rect_include(&notch->rect, origin);
    double inwards = 0;
    double twice_area = 0;
    int i = start;
    do {
        const double *from = outline->items[i].param;
        i = (i + 1) % outline->count;
        const double *to = outline->items[i].param;
        inwards -= lesser(outline->items[i].turn, 0);
        twice_area += (from[0] - origin[0]) * (to[1] - origin[1]) - (from[1] - origin[1]) * (to[0] - origin[0]);
        rect_include(&notch->rect, to);
    } while (!is_convex(&outline->items[i]));
    notch->area = fabs(twice_area) / 2;
    return inwards;
}

static rm_status_t add_notches(pool_t *pool, const rect_t *rect, const trim_loop_t *cycle,
                               trim_features_t *features) {
    SCRATCH(scratch);
    outline_t outline = {0};
    TRY(make_outline(&scratch, rect, cycle, &outline));
    for (int start = 0; start < outline.count; start++) {
        if (!is_convex(&outline.items[start]))
            continue;
        trim_feature_t notch;
        const double inwards = follow_notch(&outline, start, &notch);
        if (inwards > NOTCH && notch.area > 0)
            PUSH(pool, *features, notch);
    }
    return RM_OK;
}

rm_status_t find_trim_features(pool_t *pool, const trimmed_region_t *region, trim_features_t *features) {
    for (int k = 0; k < region->cycles.count; k++) {
        const trim_loop_t *cycle = &region->cycles.items[k];
        if (cycle->hole)
            PUSH(pool, *features,
                 (trim_feature_t){.rect = loop_rect(cycle, false), .area = fabs(loop_area(cycle))});
        else
            TRY(add_notches(pool, &region->rect, cycle, features));
    }
    return RM_OK;
}
