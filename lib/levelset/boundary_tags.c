/* Asks for the tag near both ends of each boundary segment, and bisects between ends that differ. */
#include "levelset/boundary_tags.h"

#include "base/roots.h"
#include "levelset/boundary_segments.h"

/* The parameters at which a segment's tags are asked for. They keep clear of its ends, where corners lie. */
static const double NEAR_ENDS[2] = {0.01, 0.99};
/* They place a change of tag to better than 1e-7 of a segment. */
enum { TAG_BISECTIONS = 24 };

typedef struct {
    const level_set_t *level_set;
    int patch;
    const tag_rules_t *rules;
    background_grid_t *grid;
} segment_tagger_t;

static oriented_point_t point_on_segment(const segment_tagger_t *tagger, const boundary_segment_t *segment,
                                         double t) {
    oriented_point_t point = {.patch = tagger->patch, .implicit = true};
    boundary_segment_point(tagger->grid, segment, t, point.x);
    return point;
}

/* Moves the points onto the exact boundary, each on its bound, and writes their tags. Only callbacks count, as a
 * level set has no sides. */
static rm_status_t tag_points(const segment_tagger_t *tagger, int count, const int *bounds,
                              oriented_point_t *points, int *tags) {
    SCRATCH(scratch);
    int *given;
    NEW(&scratch, given, count);
    for (int i = 0; i < count; i++)
        tags[i] = 0;
    TRY(exact_boundary_oriented_points(tagger->level_set, count, bounds, points));
    for (int r = 0; r < tagger->rules->count; r++) {
        const tag_callback_t *callback = &tagger->rules->items[r].tagger;
        if (!callback->fn)
            continue;
        TRY(tag_callback_eval(callback, count, points, given));
        for (int i = 0; i < count; i++)
            if (given[i] > 0)
                tags[i] = given[i];
    }
    return RM_OK;
}

static rm_status_t tag_segment_ends(const segment_tagger_t *tagger, int (*tags)[2]) {
    const int count = tagger->grid->boundary_segments.count;
    SCRATCH(scratch);
    oriented_point_t(*points)[2];
    int(*bounds)[2];
    NEW(&scratch, points, count);
    NEW(&scratch, bounds, count);
    for (int s = 0; s < count; s++) {
        const boundary_segment_t *segment = &tagger->grid->boundary_segments.items[s];
        for (int end = 0; end < 2; end++) {
            points[s][end] = point_on_segment(tagger, segment, NEAR_ENDS[end]);
            bounds[s][end] = segment->bound;
        }
    }
    return tag_points(tagger, 2 * count, (int *)bounds, (oriented_point_t *)points, (int *)tags);
}

/* A search for the point at which a segment loses the tag that it starts with. */
typedef struct {
    const segment_tagger_t *tagger;
    const boundary_segment_t *segment;
} segment_tag_search_t;

static rm_status_t has_first_tag(void *context, double t, bool *holds) {
    const segment_tag_search_t *search = context;
    oriented_point_t point = point_on_segment(search->tagger, search->segment, t);
    int tag = 0;
    TRY(tag_points(search->tagger, 1, &search->segment->bound, &point, &tag));
    *holds = tag == search->segment->tag;
    return RM_OK;
}

static boundary_segment_t segment_part(const background_grid_t *grid, const boundary_segment_t *whole,
                                       const double range[2], int tag) {
    boundary_segment_t part = {.bound = whole->bound, .tag = tag, .count = whole->count};
    for (int i = 0; i < part.count; i++) {
        const double speed = boundary_segment_point(grid, whole, lerp(range, grid->gauss.point[i]), part.x[i]);
        part.weight[i] = speed * grid->gauss.weight[i] * (range[1] - range[0]);
    }
    return part;
}

/* Ends segment s where its tag does, and appends the rest as a segment with `last_tag`. */
static rm_status_t split_segment(pool_t *pool, const segment_tagger_t *tagger, int s, int last_tag) {
    background_grid_t *grid = tagger->grid;
    const boundary_segment_t whole = grid->boundary_segments.items[s];
    segment_tag_search_t search = {tagger, &whole};
    double range[2] = {NEAR_ENDS[0], NEAR_ENDS[1]};
    TRY(bisect_predicate(has_first_tag, &search, TAG_BISECTIONS, range));
    const double change = lerp(range, 0.5);
    grid->boundary_segments.items[s] = segment_part(grid, &whole, (const double[2]){0, change}, whole.tag);
    PUSH(pool, grid->boundary_segments, segment_part(grid, &whole, (const double[2]){change, 1}, last_tag));
    return RM_OK;
}

rm_status_t tag_boundary_segments(pool_t *pool, const level_set_t *level_set, int patch, const tag_rules_t *rules,
                                  background_grid_t *grid) {
    const segment_tagger_t tagger = {level_set, patch, rules, grid};
    const int count = grid->boundary_segments.count;
    if (count == 0 || rules->count == 0)
        return RM_OK;
    SCRATCH(scratch);
    int(*tags)[2];
    NEW(&scratch, tags, count);
    TRY(tag_segment_ends(&tagger, tags));
    for (int s = 0; s < count; s++) {
        grid->boundary_segments.items[s].tag = tags[s][0];
        if (tags[s][1] != tags[s][0])
            TRY(split_segment(pool, &tagger, s, tags[s][1]));
    }
    return RM_OK;
}
