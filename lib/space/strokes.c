#include "space/strokes.h"

#include "base/buckets.h"
#include "space/level_set.h"

double stroke_point(const trace_t *trace, const stroke_t *stroke, double t, double x[3]) {
    double value[MAX_GAUSS], slope[MAX_GAUSS], speed = 0;
    gauss_lagrange(&trace->gauss, t, value, slope);
    vec_scale(0, stroke->x[0], x);
    for (int i = 0; i < stroke->count; i++) {
        vec_add(value[i], stroke->x[i], x);
        speed += value[i] * stroke->weight[i] / trace->gauss.weight[i];
    }
    return speed;
}

double stroke_nearest(const trace_t *trace, const stroke_t *stroke, const double x[3], double reach,
                      double nearest[3]) {
    if (distance(x, stroke->x[0]) > reach + 1.5 * distance(stroke->x[0], stroke->x[stroke->count - 1]))
        return HUGE_VAL;
    double t = 0.5;
    for (int step = 0; step < 6; step++) {
        double ahead[3], offset[3];
        stroke_point(trace, stroke, t - 1e-3, nearest);
        stroke_point(trace, stroke, t + 1e-3, ahead);
        vec_sub(ahead, nearest, ahead);
        vec_sub(x, nearest, offset);
        t = clamp(t - 1e-3 + 2e-3 * dot(offset, ahead) / dot(ahead, ahead), 0, 1);
    }
    stroke_point(trace, stroke, t, nearest);
    return distance(x, nearest);
}

typedef struct {
    const level_set_t *level_set;
    int patch;
    const tag_rules_t *rules;
    trace_t *trace;
} tagging_t;

/* At each t on each of `count` strokes. */
static rm_status_t tags_on(const tagging_t *tagging, int count, const stroke_t *strokes, int per_stroke,
                           const double *t, int *tags) {
    const int points = count * per_stroke;
    SCRATCH(scratch);
    spot_t *spots;
    int *bounds, *given;
    NEW(&scratch, spots, points);
    NEW(&scratch, bounds, points);
    NEW(&scratch, given, points);
    for (int i = 0; i < points; i++) {
        spots[i] = (spot_t){.patch = tagging->patch, .implicit = true};
        stroke_point(tagging->trace, &strokes[i / per_stroke], t[i % per_stroke], spots[i].x);
        bounds[i] = strokes[i / per_stroke].bound;
        tags[i] = 0;
    }
    TRY(exact_boundary_spots(tagging->level_set, points, bounds, spots));
    for (const tag_rule_t *rule = tagging->rules->items; rule < tagging->rules->items + tagging->rules->count;
         rule++) {
        if (rule->tagger.fn)
            TRY(tagger_eval(&rule->tagger, points, spots, given));
        for (int i = 0; i < points && rule->tagger.fn; i++)
            tags[i] = given[i] > 0 ? given[i] : tags[i];
    }
    return RM_OK;
}

static stroke_t stroke_part(const trace_t *trace, const stroke_t *whole, const double range[2], int tag) {
    stroke_t part = {.bound = whole->bound, .tag = tag, .count = whole->count};
    for (int i = 0; i < part.count; i++)
        part.weight[i] = stroke_point(trace, whole, lerp(range, trace->gauss.point[i]), part.x[i]) *
                         trace->gauss.weight[i] * (range[1] - range[0]);
    return part;
}

/* Clear of the ends, where corners lie. */
static const double PROBES[2] = {0.01, 0.99};

static rm_status_t split_stroke(pool_t *pool, const tagging_t *tagging, int index, const int tags[2]) {
    trace_t *trace = tagging->trace;
    const stroke_t whole = trace->strokes.items[index];
    double range[2] = {PROBES[0], PROBES[1]}, middle = 0.5;
    for (int step = 0; step < 24; step++) {
        int tag = 0;
        TRY(tags_on(tagging, 1, &whole, 1, &middle, &tag));
        range[tag != tags[0]] = middle;
        middle = lerp(range, 0.5);
    }
    trace->strokes.items[index] = stroke_part(trace, &whole, (const double[2]){0, middle}, tags[0]);
    PUSH(pool, trace->strokes, stroke_part(trace, &whole, (const double[2]){middle, 1}, tags[1]));
    return RM_OK;
}

rm_status_t tag_strokes(pool_t *pool, const level_set_t *level_set, int patch, const tag_rules_t *rules,
                        trace_t *trace) {
    const tagging_t tagging = {level_set, patch, rules, trace};
    const int count = trace->strokes.count;
    if (count == 0 || rules->count == 0)
        return RM_OK;
    SCRATCH(scratch);
    int(*tags)[2];
    NEW(&scratch, tags, count);
    TRY(tags_on(&tagging, count, trace->strokes.items, 2, PROBES, (int *)tags));
    for (int s = 0; s < count; s++) {
        trace->strokes.items[s].tag = tags[s][0];
        if (tags[s][1] != tags[s][0])
            TRY(split_stroke(pool, &tagging, s, tags[s]));
    }
    return RM_OK;
}

typedef struct {
    double end[2][3];
    int next; /* from 1 */
    bool follows, listed;
} link_t;

/* Gives stroke s the nearest free start within `reach`, among those that are listed as near. */
static void link_stroke(const stroke_t *strokes, int s, const int_list_t *near, double reach, link_t *links) {
    double least = reach;
    for (int n = 0; n < near->count; n++) {
        const int o = near->items[n];
        if (o == s || links[o].follows || strokes[o].tag != strokes[s].tag || strokes[o].bound != strokes[s].bound)
            continue;
        const double gap = distance(links[s].end[1], links[o].end[0]);
        if (gap < least) {
            least = gap;
            links[s].next = o + 1;
        }
    }
    if (links[s].next > 0)
        links[links[s].next - 1].follows = true;
}

/* The best fits first. The ends are extrapolated, so the neighbours of a very short stroke may pass it by; it then
 * makes a chain too short to count. */
static rm_status_t link_strokes(const trace_t *trace, link_t *links) {
    enum { ROUNDS = 4 };
    static const double REACHES[ROUNDS] = {1e-4, 8e-4, 6.4e-3, 5.12e-2}; /* in cells */
    const int count = trace->strokes.count;
    SCRATCH(scratch);
    double(*starts)[3];
    buckets_t buckets;
    int_list_t near = {0};
    NEW(&scratch, starts, count);
    for (int s = 0; s < count; s++)
        vec_copy(links[s].end[0], starts[s]);
    TRY(buckets_create(&scratch, count, (double *)starts, REACHES[ROUNDS - 1] * trace_spacing(trace), &buckets));
    for (int round = 0; round < ROUNDS; round++)
        for (int s = 0; s < count; s++) {
            if (links[s].next > 0 || trace->strokes.items[s].tag == 0)
                continue;
            TRY(buckets_near(&scratch, &buckets, links[s].end[1], &near));
            link_stroke(trace->strokes.items, s, &near, REACHES[round] * trace_spacing(trace), links);
        }
    return RM_OK;
}

rm_status_t chain_strokes(pool_t *pool, const trace_t *trace, int_list_t *chains) {
    SCRATCH(scratch);
    link_t *links;
    NEW(&scratch, links, trace->strokes.count);
    for (int k = 0; k < 2 * trace->strokes.count; k++)
        stroke_point(trace, &trace->strokes.items[k / 2], k % 2, links[k / 2].end[k % 2]);
    TRY(link_strokes(trace, links));
    for (int closed = 0; closed < 2; closed++)
        for (int first = 0; first < trace->strokes.count; first++) {
            if (links[first].listed || trace->strokes.items[first].tag == 0 || (!closed && links[first].follows))
                continue;
            for (int s = first; s >= 0 && !links[s].listed; s = links[s].next - 1) {
                links[s].listed = true;
                PUSH(pool, *chains, s);
            }
            PUSH(pool, *chains, -1);
        }
    return RM_OK;
}
