#include "nurbs/strands.h"

#include "base/roots.h"
#include "base/sets.h"
#include "base/vec.h"

enum { SAMPLES = 32 };

static double slope_at(const arc_t *arc, double t, int d) {
    double param[2], slope[2];
    arc_slope(arc, t, param, slope);
    return slope[d];
}

/* Appends where parameter d turns back. */
static int find_turns(const arc_t *arc, int d, int count, double *stops) {
    double last = slope_at(arc, 0, d);
    const double noise = 1e-12 * (fabs(arc_start(arc)[d]) + fabs(arc_end(arc)[d]));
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

rm_status_t strands_add(pool_t *pool, const loop_t *loop, int label, strands_t *strands) {
    for (const arc_t *arc = loop->arcs.items; arc < loop->arcs.items + loop->arcs.count; arc++) {
        double stops[2 * SAMPLES + 2] = {0, 1};
        const int count =
            sort_unique_doubles(stops, find_turns(arc, 1, find_turns(arc, 0, 2, stops), stops), 1e-10);
        for (int i = 0; i + 1 < count; i++) {
            strand_t strand = {arc, {stops[i], stops[i + 1]}, {{0}}, label};
            arc_point(arc, strand.t[0], strand.end[0]);
            arc_point(arc, strand.t[1], strand.end[1]);
            if (strand.end[0][0] > strand.end[1][0]) {
                reverse_items(strand.t, 2, sizeof strand.t[0]);
                reverse_items(strand.end, 2, sizeof strand.end[0]);
            }
            PUSH(pool, *strands, strand);
        }
    }
    return RM_OK;
}

static bool passes_below(const strand_t *strand, const double param[2]) {
    if (param[0] < strand->end[0][0] || param[0] >= strand->end[1][0])
        return false;
    double below[2] = {0, strand->end[0][1]};
    if ((strand->end[0][1] < param[1]) != (strand->end[1][1] < param[1]))
        arc_point(strand->arc, arc_reach(strand->arc, strand->t, 0, param[0]), below);
    return below[1] < param[1];
}

bool strands_enclose(const strands_t *strands, int label, const double param[2]) {
    bool inside = false;
    for (int s = 0; s < strands->count; s++)
        if (label < 0 || strands->items[s].label == label)
            inside ^= passes_below(&strands->items[s], param);
    return inside;
}

static int column_of(const strand_columns_t *columns, double r) {
    return (int)clamp((r - columns->start) / columns->width, 0, columns->count - 1);
}

/* Columns about as wide as the mean strand hold each about twice. */
static strand_columns_t choose_columns(const strands_t *strands) {
    double range[2] = {HUGE_VAL, -HUGE_VAL};
    double total = 0;
    for (int s = 0; s < strands->count; s++) {
        range[0] = lesser(range[0], strands->items[s].end[0][0]);
        range[1] = greater(range[1], strands->items[s].end[1][0]);
        total += strands->items[s].end[1][0] - strands->items[s].end[0][0];
    }
    if (!(total > 0))
        return (strand_columns_t){.count = 1, .width = 1};
    const int count = (int)clamp((range[1] - range[0]) / total * strands->count, 1, strands->count);
    return (strand_columns_t){.count = count, .start = range[0], .width = (range[1] - range[0]) / count};
}

rm_status_t strands_sort(pool_t *pool, const strands_t *strands, strand_columns_t *columns) {
    *columns = choose_columns(strands);
    NEW(pool, columns->first, columns->count + 1);
    for (int s = 0; s < strands->count; s++)
        for (int i = column_of(columns, strands->items[s].end[0][0]);
             i <= column_of(columns, strands->items[s].end[1][0]); i++)
            columns->first[i]++;
    for (int i = 0; i < columns->count; i++)
        columns->first[i + 1] += columns->first[i];
    NEW(pool, columns->strands, columns->first[columns->count]);
    for (int s = 0; s < strands->count; s++)
        for (int i = column_of(columns, strands->items[s].end[0][0]);
             i <= column_of(columns, strands->items[s].end[1][0]); i++)
            columns->strands[--columns->first[i]] = s;
    return RM_OK;
}

/* The labels that pass below an even number of times cancel in the exclusive or. */
int strands_label_at(const strands_t *strands, const strand_columns_t *columns, const double param[2]) {
    const int column = column_of(columns, param[0]);
    bool inside = false;
    int label = 0;
    for (int i = columns->first[column]; i < columns->first[column + 1]; i++) {
        const strand_t *strand = &strands->items[columns->strands[i]];
        if (passes_below(strand, param)) {
            inside = !inside;
            label ^= strand->label;
        }
    }
    return inside ? label : -1;
}
