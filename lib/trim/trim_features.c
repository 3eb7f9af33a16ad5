#include "trim/trim_features.h"

#include "base/vec.h"

enum { CHORDS = 4 }; /* of a curved arc */
/* Angles: what still counts as straight on, and how far the boundary must turn inwards to make a notch. */
static const double STRAIGHT = 1e-3, NOTCH = 0.5;

typedef struct {
    double param[2], turn; /* above 0 where the region is convex */
} vertex_t;

typedef LIST(vertex_t) polygon_t;

/* As if the region's window were square. */
static double turn_at(const rect_t *window, const double before[2], const double at[2], const double after[2]) {
    double in[2], out[2];
    for (int d = 0; d < 2; d++) {
        in[d] = (at[d] - before[d]) / rect_width(window, d);
        out[d] = (after[d] - at[d]) / rect_width(window, d);
    }
    return atan2(in[0] * out[1] - in[1] * out[0], in[0] * out[0] + in[1] * out[1]);
}

/* The region lies on the left of its cycles. */
static rm_status_t outline(pool_t *pool, const rect_t *window, const trim_loop_t *cycle, polygon_t *polygon) {
    for (const bezier_t *arc = cycle->arcs.items; arc < cycle->arcs.items + cycle->arcs.count; arc++)
        for (int i = 0; i < (arc->degree > 1 ? CHORDS : 1); i++) {
            vertex_t vertex = {0};
            bezier_eval(arc, (double)i / CHORDS, vertex.param);
            PUSH(pool, *polygon, vertex);
        }
    const int count = polygon->count;
    vertex_t *v = polygon->items;
    for (int i = 0; i < count; i++)
        v[i].turn = turn_at(window, v[(i + count - 1) % count].param, v[i].param, v[(i + 1) % count].param);
    return RM_OK;
}

/* From a convex vertex to the next. Returns how far the boundary turns inwards on the way. */
static double follow_notch(const polygon_t *polygon, int start, trim_feature_t *notch) {
    const vertex_t *vertex = &polygon->items[start];
    const double *origin = vertex->param;
    double inwards = 0, swept = 0;
    notch->window = (rect_t){{{origin[0], origin[0]}, {origin[1], origin[1]}}};
    for (int i = start + 1; i == start + 1 || vertex->turn <= STRAIGHT; i++) {
        const double *from = vertex->param;
        vertex = &polygon->items[i % polygon->count];
        const double *to = vertex->param;
        inwards -= lesser(vertex->turn, 0);
        swept += (from[0] - origin[0]) * (to[1] - origin[1]) - (from[1] - origin[1]) * (to[0] - origin[0]);
        for (int d = 0; d < 2; d++) {
            notch->window.range[d][0] = lesser(notch->window.range[d][0], to[d]);
            notch->window.range[d][1] = greater(notch->window.range[d][1], to[d]);
        }
    }
    notch->area = fabs(swept) / 2;
    return inwards;
}

static rm_status_t add_notches(pool_t *pool, const rect_t *window, const trim_loop_t *cycle,
                               trim_features_t *trim_features) {
    SCRATCH(scratch);
    polygon_t polygon = {0};
    TRY(outline(&scratch, window, cycle, &polygon));
    for (int start = 0; start < polygon.count; start++) {
        trim_feature_t notch;
        if (polygon.items[start].turn > STRAIGHT && follow_notch(&polygon, start, &notch) > NOTCH && notch.area > 0)
            PUSH(pool, *trim_features, notch);
    }
    return RM_OK;
}

rm_status_t find_trim_features(pool_t *pool, const trimmed_region_t *region, trim_features_t *trim_features) {
    for (const trim_loop_t *cycle = region->cycles.items; cycle < region->cycles.items + region->cycles.count;
         cycle++)
        if (cycle->hole)
            PUSH(pool, *trim_features, (trim_feature_t){loop_rect(cycle, false), fabs(loop_area(cycle))});
        else
            TRY(add_notches(pool, &region->window, cycle, trim_features));
    return RM_OK;
}
