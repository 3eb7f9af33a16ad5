/* Splitting loops into monotone segments, and the even-odd rule on a ray from a point towards lower s. */
#include "trim/monotone_segments.h"

#include "base/assert.h"
#include "base/roots.h"
#include "base/sort.h"

/* The intervals in which a slope's sign is compared: about three for each turn that the highest degree allows. */
enum { INTERVALS = 32, MOST_STOPS = 2 * INTERVALS + 2 };

/* In t: turns this close together, as at a cusp, are one. */
static const double SAME_TURN = 1e-10;
/* In t: the last turn. It is well over SAME_TURN from the curve's end, so that it cannot take that end's place. */
static const double LAST_TURN = 1 - 1e-9;

/* One parameter of a plane curve, as a function of t. */
typedef struct {
    const bezier_t *curve;
    int d;
} curve_coordinate_t;

static double coordinate_slope(void *context, double t) {
    const curve_coordinate_t *coordinate = context;
    double param[2], slope[2];
    bezier_slope(coordinate->curve, t, param, slope);
    return slope[coordinate->d];
}

/* Writes where parameter d turns back, and returns how often it does. */
static int find_turns(const bezier_t *curve, int d, double *turns) {
    if (curve->degree == 1)
        return 0;
    curve_coordinate_t coordinate = {curve, d};
    const double noise = ROUNDING_NOISE * (fabs(bezier_start(curve)[d]) + fabs(bezier_end(curve)[d]));
    double slopes[2] = {coordinate_slope(&coordinate, 0), 0};
    int count = 0;
    for (int i = 0; i < INTERVALS; i++) {
        const double t[2] = {(double)i / INTERVALS, (i + 1.0) / INTERVALS};
        slopes[1] = coordinate_slope(&coordinate, t[1]);
        if ((slopes[0] > 0) != (slopes[1] > 0) && fabs(slopes[1] - slopes[0]) > noise)
            turns[count++] = lesser(find_root(coordinate_slope, &coordinate, t, slopes), LAST_TURN);
        slopes[0] = slopes[1];
    }
    return count;
}

static monotone_segment_t segment_between(const bezier_t *curve, const double t[2], int label) {
    monotone_segment_t segment = {.part = {curve, {t[0], t[1]}}, .label = label};
    for (int end = 0; end < 2; end++)
        bezier_eval(curve, t[end], segment.end[end]);
    if (segment.end[0][0] > segment.end[1][0]) {
        reverse_items(segment.part.t, 2, sizeof *segment.part.t);
        reverse_items(segment.end, 2, sizeof *segment.end);
    }
    return segment;
}

rm_status_t monotone_segments_add(pool_t *pool, const trim_loop_t *loop, int label, monotone_segments_t *segments) {
    ASSERT(label >= 0);
    for (int k = 0; k < loop->segments.count; k++) {
        const bezier_t *curve = &loop->segments.items[k];
        double stops[MOST_STOPS] = {0, 1};
        int count = 2;
        for (int d = 0; d < 2; d++)
            count += find_turns(curve, d, stops + count);
        count = sort_unique_doubles(stops, count, SAME_TURN);
        for (int i = 0; i + 1 < count; i++)
            PUSH(pool, *segments, segment_between(curve, stops + i, label));
    }
    return RM_OK;
}

/* The range of r is half open, so that a ray through a joint counts one of the two segments there. */
static bool passes_below(const monotone_segment_t *segment, const double param[2]) {
    if (param[0] < segment->end[0][0] || param[0] >= segment->end[1][0])
        return false;
    const bool starts_below = segment->end[0][1] < param[1];
    const bool ends_below = segment->end[1][1] < param[1];
    if (starts_below == ends_below)
        return starts_below;
    double crossing[2];
    bezier_eval(segment->part.curve, bezier_crossing(&segment->part, 0, param[0]), crossing);
    return crossing[1] < param[1];
}

bool monotone_segments_enclose(const monotone_segments_t *segments, int label, const double param[2]) {
    bool inside = false;
    for (int i = 0; i < segments->count; i++)
        if (passes_below(&segments->items[i], param) && segments->items[i].label == label)
            inside = !inside;
    return inside;
}

static int column_of(const segment_columns_t *columns, double r) {
    return (int)clamp((r - columns->start) / columns->width, 0, columns->count - 1);
}

/* With columns about as wide as the mean segment, each segment lies in about two. */
static segment_columns_t choose_columns(const monotone_segments_t *segments) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double total_width = 0;
    for (int i = 0; i < segments->count; i++) {
        const monotone_segment_t *segment = &segments->items[i];
        low = lesser(low, segment->end[0][0]);
        high = greater(high, segment->end[1][0]);
        total_width += segment->end[1][0] - segment->end[0][0];
    }
    if (!(total_width > 0))
        return (segment_columns_t){.count = 1, .width = 1};
    const int count = (int)clamp((high - low) / total_width * segments->count, 1, segments->count);
    return (segment_columns_t){.count = count, .start = low, .width = (high - low) / count};
}

/* A counting sort. Each entry of `first` holds its column's end at first, and moves back as the column fills. */
rm_status_t monotone_segments_sort(pool_t *pool, const monotone_segments_t *segments, segment_columns_t *columns) {
    *columns = choose_columns(segments);
    NEW(pool, columns->first, columns->count + 1);
    for (int i = 0; i < segments->count; i++) {
        const int last = column_of(columns, segments->items[i].end[1][0]);
        for (int column = column_of(columns, segments->items[i].end[0][0]); column <= last; column++)
            columns->first[column]++;
    }
    for (int column = 0; column < columns->count; column++)
        columns->first[column + 1] += columns->first[column];
    NEW(pool, columns->segments, columns->first[columns->count]);
    for (int i = 0; i < segments->count; i++) {
        const int last = column_of(columns, segments->items[i].end[1][0]);
        for (int column = column_of(columns, segments->items[i].end[0][0]); column <= last; column++) {
            columns->first[column]--;
            columns->segments[columns->first[column]] = i;
        }
    }
    return RM_OK;
}

/* The labels that pass below an even number of times cancel in the exclusive or. */
int monotone_segments_label_at(const monotone_segments_t *segments, const segment_columns_t *columns,
                               const double param[2]) {
    const int column = column_of(columns, param[0]);
    bool inside = false;
    int label = 0;
    for (int i = columns->first[column]; i < columns->first[column + 1]; i++) {
        const monotone_segment_t *segment = &segments->items[columns->segments[i]];
        if (passes_below(segment, param)) {
            inside = !inside;
            label ^= segment->label;
        }
    }
    return inside ? label : NO_LABEL;
}
