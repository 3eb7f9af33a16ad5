#include "trim/trimmed_region.h"

#include "base/vec.h"

/* Chords of the two sides of a sharper corner have a lesser cosine than this: about 25 degrees. */
static const double SMOOTH = 0.9;
/* Relative to the surface. Exporters leave pieces this short, in any direction, to close a loop. */
static const double MINUTE = 1e-4;
/* Relative to the surface. A circle that passes the domain by a few millionths is clipped to a flat this long. */
static const double FLAT = 5e-3;

static void arc_position(const surface_t *surface, const bezier_t *arc, double t, double x[3]) {
    double param[2];
    partials_t at;
    bezier_eval(arc, t, param);
    const location_t location = surface_location(surface, param);
    surface_eval(surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

/* What decides whether an arc goes on from the one before it. */
typedef struct {
    double length, direction[2][3]; /* at its ends */
    int along;
    double level;
    bool minute; /* in the plane of the parameters, unlike an arc along a pole */
} heading_t;

static heading_t heading_of(const trimmed_region_t *region, const surface_t *surface, const bezier_t *arc) {
    enum { CHORDS = 16 };
    heading_t heading = {.along = -1, .minute = true};
    double from[3], to[3];
    for (int i = 0; i < CHORDS; i++) {
        arc_position(surface, arc, (double)i / CHORDS, from);
        arc_position(surface, arc, (i + 1.0) / CHORDS, to);
        heading.length += distance(from, to);
    }
    for (int end = 0; end < 2; end++) {
        arc_position(surface, arc, end ? 0.999 : 0, from);
        arc_position(surface, arc, end ? 1 : 0.001, to);
        vec_sub(to, from, heading.direction[end]);
        normalise(heading.direction[end]);
    }
    for (int d = 0; d < 2; d++) {
        double spread = 0;
        for (int i = 1; i <= arc->degree; i++)
            spread = greater(spread, fabs(arc->control[i][d] / arc->control[i][2] - bezier_start(arc)[d]));
        heading.minute &= spread <= MINUTE * rect_width(&region->domain, d);
        if (spread <= 1e-9 * rect_width(&region->domain, d)) {
            heading.along = 1 - d;
            heading.level = bezier_start(arc)[d];
        }
    }
    return heading;
}

static bool goes_on(const heading_t *before, const heading_t *after) {
    return before->length > 0 && before->along == after->along &&
           dot(before->direction[1], after->direction[0]) > SMOOTH;
}

static bool is_curve(const heading_t *heading) {
    return heading->along < 0 && heading->length > 0 && !heading->minute;
}

/* How many arcs after the curve `first` are only a flaw in it: minute ones, or a short flat where it touches the
 * domain's side. The curve must go on smoothly after them. */
static int count_flaws(const heading_t *headings, int count, int first, double size) {
    const heading_t *before = &headings[first];
    double length = 0;
    for (int flaws = 0; flaws < count; flaws++) {
        const heading_t *next = &headings[(first + flaws + 1) % count];
        if (is_curve(next))
            return goes_on(before, next) ? flaws : 0;
        length += next->length;
        const bool flat = next->length > 0 && dot(before->direction[1], next->direction[0]) > SMOOTH;
        if (length > FLAT * size || !(next->minute || flat))
            break;
    }
    return 0;
}

/* Marks the arcs that start a border. Flaws start none, and nor does the curve after them. */
static void find_starts(const heading_t *headings, int count, double size, bool *starts) {
    for (int k = 0; k < count; k++)
        starts[k] = !goes_on(&headings[(k + count - 1) % count], &headings[k]);
    for (int k = 0; k < count; k++) {
        const int flaws = is_curve(&headings[k]) ? count_flaws(headings, count, k, size) : 0;
        for (int i = 0; i < flaws; i++) {
            starts[(k + i + 1) % count] = false;
            starts[(k + i + 2) % count] = false;
        }
    }
}

/* A cycle with no corner starts at a curve, if it has one, so that its border is not taken for a straight one. */
static int first_start(const heading_t *headings, const bool *starts, int count) {
    for (int k = 0; k < count; k++)
        if (starts[k])
            return k;
    for (int k = 0; k < count; k++)
        if (is_curve(&headings[k]))
            return k;
    return 0;
}

/* An arc along a pole has no length, and is on no border. Borders lie `size` apart in their parameter. */
static rm_status_t add_borders(pool_t *pool, const surface_t *surface, const trim_loop_t *cycle, double size,
                               trimmed_region_t *region) {
    const int count = cycle->arcs.count;
    SCRATCH(scratch);
    heading_t *headings;
    bool *corners;
    NEW(&scratch, headings, count);
    NEW(&scratch, corners, count);
    for (int k = 0; k < count; k++) {
        headings[k] = heading_of(region, surface, &cycle->arcs.items[k]);
        headings[k].length *= headings[k].length > (headings[k].along < 0 ? 1e-9 : 1e-6) * size;
    }
    find_starts(headings, count, size, corners);
    const int first = first_start(headings, corners, count);
    for (int i = 0; i < count; i++) {
        const int k = (first + i) % count, legs = region->legs.count;
        const bool starts = i == 0 || corners[k];
        const double t = legs == 0 ? 0 : region->legs.items[legs - 1].range[1] + starts * size;
        if (headings[k].length == 0)
            continue;
        if (starts)
            PUSH(pool, region->borders, (trim_edge_t){legs, legs, {t, t}, headings[k].along, headings[k].level});
        PUSH(pool, region->legs, (trim_edge_piece_t){&cycle->arcs.items[k], {t, t + headings[k].length}});
        region->borders.items[region->borders.count - 1].end_leg++;
        region->borders.items[region->borders.count - 1].range[1] = t + headings[k].length;
    }
    return RM_OK;
}

/* A hole belongs to the smallest outer cycle around it. */
static int piece_around(const trimmed_region_t *region, const monotone_segments_t *outer, const trim_loop_t *hole) {
    double param[2], least = HUGE_VAL;
    int best = 0, piece = 0;
    bezier_eval(hole->arcs.items, 0.5, param);
    for (const trim_loop_t *cycle = region->cycles.items;
         cycle < region->cycles.items + region->cycles.count && region->pieces > 1; cycle++) {
        if (!cycle->hole && monotone_segments_enclose(outer, piece, param) && loop_area(cycle) < least) {
            least = loop_area(cycle);
            best = piece;
        }
        piece += !cycle->hole;
    }
    return best;
}

rm_status_t region_create(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles,
                          trimmed_region_t *region) {
    const box_t box = surface_box(surface);
    box_t around = box_empty();
    *region = (trimmed_region_t){.domain = surface_domain(surface), .cycles = *cycles};
    for (int k = 0; k < cycles->count; k++)
        if (!cycles->items[k].hole)
            TRY(monotone_segments_add(pool, &cycles->items[k], region->pieces++, &region->monotone_segments));
    const monotone_segments_t outer = region->monotone_segments;
    for (int k = 0; k < 2 * outer.count; k++)
        box_include(&around,
                    (const double[3]){outer.items[k / 2].end[k % 2][0], outer.items[k / 2].end[k % 2][1], 0});
    region->window = outer.count > 0 ? (rect_t){{{around.low[0], around.high[0]}, {around.low[1], around.high[1]}}}
                                     : region->domain;
    for (int k = 0; k < cycles->count; k++) {
        if (cycles->items[k].hole)
            TRY(monotone_segments_add(pool, &cycles->items[k], piece_around(region, &outer, &cycles->items[k]),
                                      &region->monotone_segments));
        TRY(add_borders(pool, surface, &cycles->items[k], box_size(&box), region));
    }
    return monotone_segments_sort(pool, &region->monotone_segments, &region->columns);
}

bool region_holds(const trimmed_region_t *region, const double param[2]) {
    return monotone_segments_label_at(&region->monotone_segments, &region->columns, param) >= 0;
}

int region_component(const trimmed_region_t *region, const double param[2]) {
    enum { TURNS = 8, RINGS = 6 };
    for (int k = 0; k < TURNS * RINGS && region->pieces > 1; k++) {
        const int ring = k / TURNS;
        const double reach = 1e-7 * pow(10, ring),
                     near[2] = {param[0] + reach * cos(0.8 * k) * rect_width(&region->domain, 0),
                                param[1] + reach * sin(0.8 * k) * rect_width(&region->domain, 1)};
        const int piece = monotone_segments_label_at(&region->monotone_segments, &region->columns, near);
        if (piece >= 0 && piece < region->pieces)
            return piece;
    }
    return 0;
}

location_t trim_edge_location(const trimmed_region_t *region, const surface_t *surface, double t, double slope[2]) {
    int low = 0, high = region->legs.count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (2 * t > region->legs.items[middle].range[1] + region->legs.items[middle + 1].range[0])
            low = middle + 1;
        else
            high = middle;
    }
    const trim_edge_piece_t *leg = &region->legs.items[low];
    const double length = leg->range[1] - leg->range[0];
    double param[2];
    bezier_slope(leg->arc, clamp((t - leg->range[0]) / length, 0, 1), param, slope);
    for (int d = 0; d < 2; d++) {
        slope[d] /= length;
        param[d] = clamp(param[d], region->domain.range[d][0], region->domain.range[d][1]);
    }
    location_t location =
        surface_location_beside(surface, param, (const int[2]){slope[1] > 0 ? -1 : 1, slope[0] < 0 ? -1 : 1});
    location.trim_length = t;
    return location;
}
