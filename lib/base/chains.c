/* Linking directed segments into chains, in linear time: the starts are sorted into the cells of a grid. */
#include "base/chains.h"

#include "base/assert.h"
#include "base/buckets.h"
#include "base/vec.h"

/* The least cell, as a fraction of the extent of the starts. The numbers of smaller cells would not fit an int. */
static const double LEAST_CELL = 1e-8;

typedef struct {
    int count;
    const chain_link_t *links;
    double reach;
    may_follow_fn *may_follow;
    const void *context;
} successor_search_t;

chain_link_t chain_link(const double start[3], const double end[3]) {
    chain_link_t link = {.next = NO_SEGMENT, .previous = NO_SEGMENT};
    vec_copy(start, link.end[0]);
    vec_copy(end, link.end[1]);
    return link;
}

/* Ties go to the first segment after this one, as that goes on along the same curve. */
static int nearest_free_start(const successor_search_t *search, int from, const int_list_t *candidates) {
    int best = NO_SEGMENT;
    double best_gap = search->reach;
    int best_steps = 0;
    for (int i = 0; i < candidates->count; i++) {
        const int to = candidates->items[i];
        if (search->links[to].previous != NO_SEGMENT)
            continue;
        if (search->may_follow && !search->may_follow(search->context, from, to))
            continue;
        const double gap = distance(search->links[from].end[1], search->links[to].end[0]);
        const int steps = (to - from - 1 + search->count) % search->count;
        if (gap < best_gap || (gap == best_gap && steps < best_steps)) {
            best = to;
            best_gap = gap;
            best_steps = steps;
        }
    }
    return best;
}

static rm_status_t sort_starts(pool_t *pool, int count, const chain_link_t *links, double reach,
                               buckets_t *buckets) {
    double *starts;
    NEW(pool, starts, 3 * count);
    box_t box = box_empty();
    for (int i = 0; i < count; i++) {
        vec_copy(links[i].end[0], starts + 3 * i);
        box_include(&box, links[i].end[0]);
    }
    return buckets_create(pool, count, starts, greater(reach, LEAST_CELL * box_size(&box)), buckets);
}

rm_status_t link_segments(int count, chain_link_t *links, double reach, may_follow_fn *may_follow,
                          const void *context) {
    ASSERT(reach > 0);
    if (count == 0)
        return RM_OK;
    const successor_search_t search = {count, links, reach, may_follow, context};
    SCRATCH(scratch);
    buckets_t buckets;
    int_list_t candidates = {0};
    TRY(sort_starts(&scratch, count, links, reach, &buckets));
    for (int from = 0; from < count; from++) {
        if (links[from].next != NO_SEGMENT)
            continue;
        TRY(buckets_near(&scratch, &buckets, links[from].end[1], &candidates));
        const int to = nearest_free_start(&search, from, &candidates);
        links[from].next = to;
        if (to != NO_SEGMENT)
            links[to].previous = from;
    }
    return RM_OK;
}

static rm_status_t list_chain(pool_t *pool, const chain_link_t *links, int first, bool *listed,
                              int_list_t *chains) {
    int segment = first;
    while (segment != NO_SEGMENT && !listed[segment]) {
        listed[segment] = true;
        PUSH(pool, *chains, segment);
        segment = links[segment].next;
    }
    PUSH(pool, *chains, NO_SEGMENT);
    return RM_OK;
}

rm_status_t list_chains(pool_t *pool, int count, const chain_link_t *links, int_list_t *chains) {
    SCRATCH(scratch);
    bool *listed;
    NEW(&scratch, listed, count);
    for (int first = 0; first < count; first++)
        if (links[first].previous == NO_SEGMENT)
            TRY(list_chain(pool, links, first, listed, chains));
    for (int first = 0; first < count; first++)
        if (!listed[first])
            TRY(list_chain(pool, links, first, listed, chains));
    return RM_OK;
}
