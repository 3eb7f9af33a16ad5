/* Splitting the cycles of a trimmed surface into edges, at the corners that they have in space. */
#include "trim/trim_edges.h"

/* The chords that measure a segment. They give the length of a quarter circle to 0.04%. */
enum { CHORDS = 16 };

/* Chords of the two sides of a sharper corner have a lesser cosine than this: about 25 degrees. */
static const double SMOOTH = 0.9;
/* In t: the chord that gives the direction at an end. Unlike the derivative it does not vanish at a pole or a cusp.
 */
static const double END_CHORD = 1e-3;
/* Relative to the domain. Exporters leave segments this short, in any direction, to close a loop. */
static const double MINUTE = 1e-4;
/* Relative to the surface. A circle that passes the domain by a few millionths is clipped to a flat this long. */
static const double FLAT = 5e-3;
/* Relative to the surface: a shorter segment has no length. One on a parameter line may be longer, as it can run
 * along a pole that a file gives to six digits. */
static const double NO_LENGTH = 1e-9;
static const double POLE_LENGTH = 1e-6;

typedef struct {
    const surface_t *surface;
    rect_t domain;
    double size; /* of the surface */
    trim_edges_t *edges;
    trim_edge_pieces_t *pieces;
} edge_finder_t;

/* What decides whether a segment goes on from the one before it. */
typedef struct {
    double length;          /* in space, or 0 if that is negligible */
    double direction[2][3]; /* at its ends */
    int along;              /* as for a trim edge */
    double level;
    bool minute; /* in the parameter plane, unlike a segment along a pole */
} segment_shape_t;

static void position_at(const surface_t *surface, const bezier_t *segment, double t, double x[3]) {
    double param[2];
    bezier_eval(segment, t, param);
    const location_t location = surface_location(surface, param);
    partials_t at;
    surface_eval(surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

static double segment_length(const surface_t *surface, const bezier_t *segment) {
    double length = 0;
    double from[3];
    position_at(surface, segment, 0, from);
    for (int i = 1; i <= CHORDS; i++) {
        double to[3];
        position_at(surface, segment, (double)i / CHORDS, to);
        length += distance(from, to);
        vec_copy(to, from);
    }
    return length;
}

static void chord_direction(const surface_t *surface, const bezier_t *segment, double from, double to,
                            double direction[3]) {
    double start[3], end[3];
    position_at(surface, segment, from, start);
    position_at(surface, segment, to, end);
    vec_sub(end, start, direction);
    normalise(direction);
}

/* How far the control points stray from the start in parameter d. */
static double parameter_spread(const bezier_t *segment, int d) {
    double spread = 0;
    for (int i = 1; i <= segment->degree; i++)
        spread = greater(spread, fabs(bezier_coordinate(segment, i, d) - bezier_start(segment)[d]));
    return spread;
}

static segment_shape_t shape_of(const edge_finder_t *finder, const bezier_t *segment) {
    segment_shape_t shape = {.along = -1, .minute = true};
    chord_direction(finder->surface, segment, 0, END_CHORD, shape.direction[0]);
    chord_direction(finder->surface, segment, 1 - END_CHORD, 1, shape.direction[1]);
    for (int d = 0; d < 2; d++) {
        const double spread = parameter_spread(segment, d);
        if (spread > MINUTE * rect_width(&finder->domain, d))
            shape.minute = false;
        if (spread <= SAME_PARAMETER * rect_width(&finder->domain, d)) {
            shape.along = 1 - d;
            shape.level = bezier_start(segment)[d];
        }
    }
    const double length = segment_length(finder->surface, segment);
    const double negligible = (shape.along < 0 ? NO_LENGTH : POLE_LENGTH) * finder->size;
    shape.length = length > negligible ? length : 0;
    return shape;
}

static bool joins_smoothly(const segment_shape_t *before, const segment_shape_t *after) {
    return dot(before->direction[1], after->direction[0]) > SMOOTH;
}

static bool goes_on(const segment_shape_t *before, const segment_shape_t *after) {
    return before->length > 0 && before->along == after->along && joins_smoothly(before, after);
}

/* Whether it is neither on a parameter line nor negligible. */
static bool is_curve(const segment_shape_t *shape) {
    return shape->along < 0 && shape->length > 0 && !shape->minute;
}

/* How many segments after the curve `first` are only a flaw in it: minute ones, or a short flat where it touches
 * the domain's side. The curve must go on smoothly after them. */
static int count_flaws(const segment_shape_t *shapes, int count, int first, double size) {
    const segment_shape_t *before = &shapes[first];
    double length = 0;
    for (int flaws = 0; flaws < count; flaws++) {
        const segment_shape_t *next = &shapes[(first + flaws + 1) % count];
        if (is_curve(next))
            return goes_on(before, next) ? flaws : 0;
        length += next->length;
        const bool flat = next->length > 0 && joins_smoothly(before, next);
        if (length > FLAT * size || !(next->minute || flat))
            break;
    }
    return 0;
}

/* Flags the segments that start at a corner. Flaws start at none, and nor does the curve after them. */
static void find_corners(const segment_shape_t *shapes, int count, double size, bool *corners) {
    for (int k = 0; k < count; k++)
        corners[k] = !goes_on(&shapes[(k + count - 1) % count], &shapes[k]);
    for (int k = 0; k < count; k++) {
        const int flaws = is_curve(&shapes[k]) ? count_flaws(shapes, count, k, size) : 0;
        for (int i = 1; i <= flaws; i++) {
            corners[(k + i) % count] = false;
            corners[(k + i + 1) % count] = false;
        }
    }
}

/* A cycle with no corner starts at a curve, if it has one, so that its edge is not taken for a straight one. */
static int first_segment(const segment_shape_t *shapes, const bool *corners, int count) {
    for (int k = 0; k < count; k++)
        if (corners[k])
            return k;
    for (int k = 0; k < count; k++)
        if (is_curve(&shapes[k]))
            return k;
    return 0;
}

/* Edges lie the size of the surface apart in the trim length, so that no tolerance leads from one to the next. */
static rm_status_t start_edge(pool_t *pool, const edge_finder_t *finder, const segment_shape_t *shape) {
    const trim_edges_t *edges = finder->edges;
    const double start = edges->count == 0 ? 0 : edges->items[edges->count - 1].range[1] + finder->size;
    const int first = finder->pieces->count;
    PUSH(pool, *finder->edges,
         (trim_edge_t){.first_piece = first,
                       .end_piece = first,
                       .range = {start, start},
                       .along = shape->along,
                       .level = shape->level});
    return RM_OK;
}

static rm_status_t extend_edge(pool_t *pool, const edge_finder_t *finder, const bezier_t *segment, double length) {
    trim_edge_t *edge = &finder->edges->items[finder->edges->count - 1];
    const double start = edge->range[1];
    PUSH(pool, *finder->pieces, (trim_edge_piece_t){.curve = segment, .range = {start, start + length}});
    edge->end_piece++;
    edge->range[1] = start + length;
    return RM_OK;
}

static rm_status_t add_cycle_edges(pool_t *pool, const edge_finder_t *finder, const trim_loop_t *cycle) {
    const int count = cycle->segments.count;
    SCRATCH(scratch);
    segment_shape_t *shapes;
    bool *corners;
    NEW(&scratch, shapes, count);
    NEW(&scratch, corners, count);
    for (int k = 0; k < count; k++)
        shapes[k] = shape_of(finder, &cycle->segments.items[k]);
    find_corners(shapes, count, finder->size, corners);
    const int first = first_segment(shapes, corners, count);
    const int earlier_edges = finder->edges->count;
    for (int i = 0; i < count; i++) {
        const int k = (first + i) % count;
        if (shapes[k].length == 0)
            continue;
        if (corners[k] || finder->edges->count == earlier_edges)
            TRY(start_edge(pool, finder, &shapes[k]));
        TRY(extend_edge(pool, finder, &cycle->segments.items[k], shapes[k].length));
    }
    return RM_OK;
}

rm_status_t find_trim_edges(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles, trim_edges_t *edges,
                            trim_edge_pieces_t *pieces) {
    const box_t box = surface_box(surface);
    const edge_finder_t finder = {surface, surface_domain(surface), box_size(&box), edges, pieces};
    for (int k = 0; k < cycles->count; k++)
        TRY(add_cycle_edges(pool, &finder, &cycles->items[k]));
    return RM_OK;
}
