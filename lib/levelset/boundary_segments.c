#include "levelset/boundary_segments.h"

#include "base/buckets.h"
#include "levelset/boundary_tags.h"
#include "levelset/level_set.h"

double boundary_segment_point(const background_grid_t *trace, const boundary_segment_t *boundary_segment, double t,
                              double x[3]) {
    double value[MAX_GAUSS], slope[MAX_GAUSS], speed = 0;
    gauss_lagrange(&trace->gauss, t, value, slope);
    vec_scale(0, boundary_segment->x[0], x);
    for (int i = 0; i < boundary_segment->count; i++) {
        vec_add(value[i], boundary_segment->x[i], x);
        speed += value[i] * boundary_segment->weight[i] / trace->gauss.weight[i];
    }
    return speed;
}

double boundary_segment_nearest(const background_grid_t *trace, const boundary_segment_t *boundary_segment,
                                const double x[3], double reach, double nearest[3]) {
    if (distance(x, boundary_segment->x[0]) >
        reach + 1.5 * distance(boundary_segment->x[0], boundary_segment->x[boundary_segment->count - 1]))
        return HUGE_VAL;
    double t = 0.5;
    for (int step = 0; step < 6; step++) {
        double ahead[3], offset[3];
        boundary_segment_point(trace, boundary_segment, t - 1e-3, nearest);
        boundary_segment_point(trace, boundary_segment, t + 1e-3, ahead);
        vec_sub(ahead, nearest, ahead);
        vec_sub(x, nearest, offset);
        t = clamp(t - 1e-3 + 2e-3 * dot(offset, ahead) / dot(ahead, ahead), 0, 1);
    }
    boundary_segment_point(trace, boundary_segment, t, nearest);
    return distance(x, nearest);
}

typedef struct {
    const level_set_t *level_set;
    int patch;
    const tag_rules_t *rules;
    background_grid_t *trace;
} tagging_t;

/* At each t on each of `count` strokes. */
static rm_status_t tags_on(const tagging_t *tagging, int count, const boundary_segment_t *boundary_segments,
                           int per_boundary_segment, const double *t, int *tags) {
    const int points = count * per_boundary_segment;
    SCRATCH(scratch);
    oriented_point_t *oriented_points;
    int *bounds, *given;
    NEW(&scratch, oriented_points, points);
    NEW(&scratch, bounds, points);
    NEW(&scratch, given, points);
    for (int i = 0; i < points; i++) {
        oriented_points[i] = (oriented_point_t){.patch = tagging->patch, .implicit = true};
        boundary_segment_point(tagging->trace, &boundary_segments[i / per_boundary_segment],
                               t[i % per_boundary_segment], oriented_points[i].x);
        bounds[i] = boundary_segments[i / per_boundary_segment].bound;
        tags[i] = 0;
    }
    TRY(exact_boundary_oriented_points(tagging->level_set, points, bounds, oriented_points));
    for (const tag_rule_t *rule = tagging->rules->items; rule < tagging->rules->items + tagging->rules->count;
         rule++) {
        if (rule->tagger.fn)
            TRY(tag_callback_eval(&rule->tagger, points, oriented_points, given));
        for (int i = 0; i < points && rule->tagger.fn; i++)
            tags[i] = given[i] > 0 ? given[i] : tags[i];
    }
    return RM_OK;
}

static boundary_segment_t boundary_segment_part(const background_grid_t *trace, const boundary_segment_t *whole,
                                                const double range[2], int tag) {
    boundary_segment_t part = {.bound = whole->bound, .tag = tag, .count = whole->count};
    for (int i = 0; i < part.count; i++)
        part.weight[i] = boundary_segment_point(trace, whole, lerp(range, trace->gauss.point[i]), part.x[i]) *
                         trace->gauss.weight[i] * (range[1] - range[0]);
    return part;
}

/* Clear of the ends, where corners lie. */
static const double PROBES[2] = {0.01, 0.99};

static rm_status_t split_boundary_segment(pool_t *pool, const tagging_t *tagging, int index, const int tags[2]) {
    background_grid_t *trace = tagging->trace;
    const boundary_segment_t whole = trace->boundary_segments.items[index];
    double range[2] = {PROBES[0], PROBES[1]}, middle = 0.5;
    for (int step = 0; step < 24; step++) {
        int tag = 0;
        TRY(tags_on(tagging, 1, &whole, 1, &middle, &tag));
        range[tag != tags[0]] = middle;
        middle = lerp(range, 0.5);
    }
    trace->boundary_segments.items[index] =
        boundary_segment_part(trace, &whole, (const double[2]){0, middle}, tags[0]);
    PUSH(pool, trace->boundary_segments,
         boundary_segment_part(trace, &whole, (const double[2]){middle, 1}, tags[1]));
    return RM_OK;
}

rm_status_t tag_boundary_segments(pool_t *pool, const level_set_t *level_set, int patch, const tag_rules_t *rules,
                                  background_grid_t *trace) {
    const tagging_t tagging = {level_set, patch, rules, trace};
    const int count = trace->boundary_segments.count;
    if (count == 0 || rules->count == 0)
        return RM_OK;
    SCRATCH(scratch);
    int(*tags)[2];
    NEW(&scratch, tags, count);
    TRY(tags_on(&tagging, count, trace->boundary_segments.items, 2, PROBES, (int *)tags));
    for (int s = 0; s < count; s++) {
        trace->boundary_segments.items[s].tag = tags[s][0];
        if (tags[s][1] != tags[s][0])
            TRY(split_boundary_segment(pool, &tagging, s, tags[s]));
    }
    return RM_OK;
}

typedef struct {
    double end[2][3];
    int next; /* from 1 */
    bool follows, listed;
} link_t;

/* Gives stroke s the nearest free start within `reach`, among those that are listed as near. */
static void link_boundary_segment(const boundary_segment_t *boundary_segments, int s, const int_list_t *near,
                                  double reach, link_t *links) {
    double least = reach;
    for (int n = 0; n < near->count; n++) {
        const int o = near->items[n];
        if (o == s || links[o].follows || boundary_segments[o].tag != boundary_segments[s].tag ||
            boundary_segments[o].bound != boundary_segments[s].bound)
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
static rm_status_t link_boundary_segments(const background_grid_t *trace, link_t *links) {
    enum { ROUNDS = 4 };
    static const double REACHES[ROUNDS] = {1e-4, 8e-4, 6.4e-3, 5.12e-2}; /* in cells */
    const int count = trace->boundary_segments.count;
    SCRATCH(scratch);
    double(*starts)[3];
    buckets_t buckets;
    int_list_t near = {0};
    NEW(&scratch, starts, count);
    for (int s = 0; s < count; s++)
        vec_copy(links[s].end[0], starts[s]);
    TRY(buckets_create(&scratch, count, (double *)starts, REACHES[ROUNDS - 1] * grid_spacing(trace), &buckets));
    for (int round = 0; round < ROUNDS; round++)
        for (int s = 0; s < count; s++) {
            if (links[s].next > 0 || trace->boundary_segments.items[s].tag == 0)
                continue;
            TRY(buckets_near(&scratch, &buckets, links[s].end[1], &near));
            link_boundary_segment(trace->boundary_segments.items, s, &near, REACHES[round] * grid_spacing(trace),
                                  links);
        }
    return RM_OK;
}

rm_status_t chain_boundary_segments(pool_t *pool, const background_grid_t *trace, int_list_t *chains) {
    SCRATCH(scratch);
    link_t *links;
    NEW(&scratch, links, trace->boundary_segments.count);
    for (int k = 0; k < 2 * trace->boundary_segments.count; k++)
        boundary_segment_point(trace, &trace->boundary_segments.items[k / 2], k % 2, links[k / 2].end[k % 2]);
    TRY(link_boundary_segments(trace, links));
    for (int closed = 0; closed < 2; closed++)
        for (int first = 0; first < trace->boundary_segments.count; first++) {
            if (links[first].listed || trace->boundary_segments.items[first].tag == 0 ||
                (!closed && links[first].follows))
                continue;
            for (int s = first; s >= 0 && !links[s].listed; s = links[s].next - 1) {
                links[s].listed = true;
                PUSH(pool, *chains, s);
            }
            PUSH(pool, *chains, -1);
        }
    return RM_OK;
}
