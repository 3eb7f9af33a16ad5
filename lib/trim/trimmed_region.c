/* Making a trimmed region from its cycles, and locating points in it and on its edges. */
#include "trim/trimmed_region.h"

#include "base/assert.h"

/* A point on the boundary is looked for on rings round it. Their radii, in fractions of the domain, grow tenfold
 * from just over the distance at which clipping tests a curve's sides, up to a hundredth. */
enum { RINGS = 6, RING_POINTS = 8 };
static const double FIRST_RING = 1e-7;
static const double RING_GROWTH = 10;
/* The angle between those points is a little over an eighth of a turn, so that each ring tries new directions. */
static const double RING_ANGLE = 0.8;

/* A hole belongs to the smallest outer cycle around it. */
static int component_around(const trimmed_region_t *region, const monotone_segments_t *outer,
                            const trim_loop_t *hole) {
    if (region->components <= 1)
        return 0;
    double param[2];
    bezier_eval(&hole->segments.items[0], 0.5, param);
    double least_area = HUGE_VAL;
    int best = 0;
    int component = 0;
    for (int k = 0; k < region->cycles.count; k++) {
        const trim_loop_t *cycle = &region->cycles.items[k];
        if (cycle->hole)
            continue;
        const double area = monotone_segments_enclose(outer, component, param) ? loop_area(cycle) : HUGE_VAL;
        if (area < least_area) {
            least_area = area;
            best = component;
        }
        component++;
    }
    return best;
}

static rect_t rect_around(const monotone_segments_t *segments) {
    rect_t rect = rect_empty();
    for (int i = 0; i < segments->count; i++)
        for (int end = 0; end < 2; end++)
            rect_include(&rect, segments->items[i].end[end]);
    return rect;
}

rm_status_t region_create(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles,
                          trimmed_region_t *region) {
    *region = (trimmed_region_t){.domain = surface_domain(surface), .cycles = *cycles};
    monotone_segments_t *segments = &region->monotone_segments;
    for (int k = 0; k < cycles->count; k++)
        if (!cycles->items[k].hole) {
            TRY(monotone_segments_add(pool, &cycles->items[k], region->components, segments));
            region->components++;
        }
    const monotone_segments_t outer = *segments;
    region->rect = outer.count > 0 ? rect_around(&outer) : region->domain;
    for (int k = 0; k < cycles->count; k++) {
        const trim_loop_t *cycle = &cycles->items[k];
        if (cycle->hole)
            TRY(monotone_segments_add(pool, cycle, component_around(region, &outer, cycle), segments));
    }
    TRY(find_trim_edges(pool, surface, cycles, &region->edges, &region->edge_pieces));
    return monotone_segments_sort(pool, segments, &region->columns);
}

static int label_at(const trimmed_region_t *region, const double param[2]) {
    return monotone_segments_label_at(&region->monotone_segments, &region->columns, param);
}

bool region_holds(const trimmed_region_t *region, const double param[2]) {
    return label_at(region, param) != NO_LABEL;
}

int region_component(const trimmed_region_t *region, const double param[2]) {
    if (region->components <= 1)
        return 0;
    for (int ring = 0; ring < RINGS; ring++) {
        const double radius = FIRST_RING * pow(RING_GROWTH, ring);
        for (int i = 0; i < RING_POINTS; i++) {
            const double angle = RING_ANGLE * (ring * RING_POINTS + i);
            const double near[2] = {param[0] + radius * cos(angle) * rect_width(&region->domain, 0),
                                    param[1] + radius * sin(angle) * rect_width(&region->domain, 1)};
            const int component = label_at(region, near);
            if (component != NO_LABEL && component < region->components)
                return component;
        }
    }
    return 0;
}

/* A trim length between two edges belongs to the nearer. */
static const trim_edge_piece_t *piece_at(const trim_edge_pieces_t *pieces, double t) {
    ASSERT(pieces->count > 0);
    int low = 0;
    int high = pieces->count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        const double between = (pieces->items[middle].range[1] + pieces->items[middle + 1].range[0]) / 2;
        if (t > between)
            low = middle + 1;
        else
            high = middle;
    }
    return &pieces->items[low];
}

location_t trim_edge_location(const trimmed_region_t *region, const surface_t *surface, double t, double slope[2]) {
    const trim_edge_piece_t *piece = piece_at(&region->edge_pieces, t);
    const double length = piece->range[1] - piece->range[0];
    double param[2];
    bezier_slope(piece->curve, clamp((t - piece->range[0]) / length, 0, 1), param, slope);
    for (int d = 0; d < 2; d++)
        slope[d] /= length;
    rect_clamp(&region->domain, param);
    const int left[2] = {slope[1] > 0 ? -1 : 1, slope[0] < 0 ? -1 : 1};
    location_t location = surface_location_beside(surface, param, left);
    location.trim_length = t;
    return location;
}
