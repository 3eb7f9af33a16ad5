#include "trim/monotone_segments.h"

#include "base/roots.h"
#include "base/sort.h"
#include "base/vec.h"

enum { SAMPLES = 32 };

static double slope_at(const bezier_t *arc, double t, int d) {
    double param[2], slope[2];
    bezier_slope(arc, t, param, slope);
    return slope[d];
}

/* Appends where parameter d turns back. */
static int find_turns(const bezier_t *arc, int d, int count, double *stops) {
    double last = slope_at(arc, 0, d);
    const double noise = 1e-12 * (fabs(bezier_start(arc)[d]) + fabs(bezier_end(arc)[d]));
    for (int i = 1; i <= SAMPLES && arc->degree > 1; i++) {
        const double slope = slope_at(arc, (double)i / SAMPLES, d);
        if ((slope > 0) != (last > 0) && fabs(slope - last) > noise) {
            bracket_t bracket = bracket_open((i - 1.0) / SAMPLES, last, (double)i / SAMPLES, slope);
            while (bracket_narrow(&bracket, slope_at(arc, bracket.next, d)))
                continue;
            stops[count++] = lesser(bracket.next, 1 - 1e-9);
        }
        last = slope;
    }
    return count;
}

rm_status_t monotone_segments_add(pool_t *pool, const trim_loop_t *loop, int label,
                                  monotone_segments_t *monotone_segments) {
    for (const bezier_t *arc = loop->arcs.items; arc < loop->arcs.items + loop->arcs.count; arc++) {
        double stops[2 * SAMPLES + 2] = {0, 1};
        const int count =
            sort_unique_doubles(stops, find_turns(arc, 1, find_turns(arc, 0, 2, stops), stops), 1e-10);
        for (int i = 0; i + 1 < count; i++) {
            monotone_segment_t monotone_segment = {arc, {stops[i], stops[i + 1]}, {{0}}, label};
            bezier_eval(arc, monotone_segment.t[0], monotone_segment.end[0]);
            bezier_eval(arc, monotone_segment.t[1], monotone_segment.end[1]);
            if (monotone_segment.end[0][0] > monotone_segment.end[1][0]) {
                reverse_items(monotone_segment.t, 2, sizeof monotone_segment.t[0]);
                reverse_items(monotone_segment.end, 2, sizeof monotone_segment.end[0]);
            }
            PUSH(pool, *monotone_segments, monotone_segment);
        }
    }
    return RM_OK;
}

static bool passes_below(const monotone_segment_t *monotone_segment, const double param[2]) {
    if (param[0] < monotone_segment->end[0][0] || param[0] >= monotone_segment->end[1][0])
        return false;
    double below[2] = {0, monotone_segment->end[0][1]};
    if ((monotone_segment->end[0][1] < param[1]) != (monotone_segment->end[1][1] < param[1]))
        bezier_eval(monotone_segment->arc, bezier_reach(monotone_segment->arc, monotone_segment->t, 0, param[0]),
                    below);
    return below[1] < param[1];
}

bool monotone_segments_enclose(const monotone_segments_t *monotone_segments, int label, const double param[2]) {
    bool inside = false;
    for (int s = 0; s < monotone_segments->count; s++)
        if (label < 0 || monotone_segments->items[s].label == label)
            inside ^= passes_below(&monotone_segments->items[s], param);
    return inside;
}

static int column_of(const monotone_segment_columns_t *columns, double r) {
    return (int)clamp((r - columns->start) / columns->width, 0, columns->count - 1);
}

/* Columns about as wide as the mean strand hold each about twice. */
static monotone_segment_columns_t choose_columns(const monotone_segments_t *monotone_segments) {
    double range[2] = {HUGE_VAL, -HUGE_VAL};
    double total = 0;
    for (int s = 0; s < monotone_segments->count; s++) {
        range[0] = lesser(range[0], monotone_segments->items[s].end[0][0]);
        range[1] = greater(range[1], monotone_segments->items[s].end[1][0]);
        total += monotone_segments->items[s].end[1][0] - monotone_segments->items[s].end[0][0];
    }
    if (!(total > 0))
        return (monotone_segment_columns_t){.count = 1, .width = 1};
    const int count =
        (int)clamp((range[1] - range[0]) / total * monotone_segments->count, 1, monotone_segments->count);
    return (monotone_segment_columns_t){.count = count, .start = range[0], .width = (range[1] - range[0]) / count};
}

rm_status_t monotone_segments_sort(pool_t *pool, const monotone_segments_t *monotone_segments,
                                   monotone_segment_columns_t *columns) {
    *columns = choose_columns(monotone_segments);
    NEW(pool, columns->first, columns->count + 1);
    for (int s = 0; s < monotone_segments->count; s++)
        for (int i = column_of(columns, monotone_segments->items[s].end[0][0]);
             i <= column_of(columns, monotone_segments->items[s].end[1][0]); i++)
            columns->first[i]++;
    for (int i = 0; i < columns->count; i++)
        columns->first[i + 1] += columns->first[i];
    NEW(pool, columns->monotone_segments, columns->first[columns->count]);
    for (int s = 0; s < monotone_segments->count; s++)
        for (int i = column_of(columns, monotone_segments->items[s].end[0][0]);
             i <= column_of(columns, monotone_segments->items[s].end[1][0]); i++)
            columns->monotone_segments[--columns->first[i]] = s;
    return RM_OK;
}

/* The labels that pass below an even number of times cancel in the exclusive or. */
int monotone_segments_label_at(const monotone_segments_t *monotone_segments,
                               const monotone_segment_columns_t *columns, const double param[2]) {
    const int column = column_of(columns, param[0]);
    bool inside = false;
    int label = 0;
    for (int i = columns->first[column]; i < columns->first[column + 1]; i++) {
        const monotone_segment_t *monotone_segment = &monotone_segments->items[columns->monotone_segments[i]];
        if (passes_below(monotone_segment, param)) {
            inside = !inside;
            label ^= monotone_segment->label;
        }
    }
    return inside ? label : -1;
}
