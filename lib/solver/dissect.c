#include "solver/dissect.h"

#include "base/vec.h"

#include <string.h>

typedef struct {
    run_t *run;
    const blocks_t *pattern;
    const keys_t *keys;
    int *part;     /* where the part that holds a node starts in the order, or -1 once the node is placed */
    keys_t *reach; /* a node's range, widened to meet that of each neighbour in the same part */
    int *order, *buffer;
    int *counts[4]; /* by a key's value: the nodes and the reaches that start there, and those that end there */
} dissection_t;

/* Nodes up to `last` go to one part. The separator is taken from those, or from the others. */
typedef struct {
    int key, last;
    bool from_upper;
    double cost;
} cut_t;

static void widen(keys_t *reach, const int low[KEYS], const int high[KEYS]) {
    for (int k = 0; k < KEYS; k++) {
        reach->low[k] = min_int(reach->low[k], low[k]);
        reach->high[k] = max_int(reach->high[k], high[k]);
    }
}

static keys_t find_reaches(const dissection_t *d, int start, int count) {
    const int *nodes = d->order + start;
    for (int i = 0; i < count; i++)
        d->reach[nodes[i]] = d->keys[nodes[i]];
    keys_t whole = d->keys[nodes[0]];
    for (int i = 0; i < count; i++) {
        const int node = nodes[i];
        widen(&whole, d->keys[node].low, d->keys[node].high);
        for (long b = d->pattern->row_start[node] + 1; b < d->pattern->row_start[node + 1]; b++) {
            const int other = d->pattern->column[b];
            if (d->part[other] == start) {
                widen(&d->reach[node], d->keys[other].high, d->keys[other].low);
                widen(&d->reach[other], d->keys[node].high, d->keys[node].low);
            }
        }
    }
    return whole;
}

/* The separator's size against what it parts, which prefers a thin cut to an even one only when it is
 * much thinner. */
static void consider(cut_t cut, int count, int lower, int upper, cut_t *best) {
    if (lower == 0 || upper == 0)
        return;
    cut.cost = (count - lower - upper + 0.5) * (lower + upper) / ((double)lower * upper);
    if (cut.cost < best->cost)
        *best = cut;
}

static void try_key(const dissection_t *d, int start, int count, int key, const keys_t *whole, cut_t *best) {
    const int low = whole->low[key], values = whole->high[key] - low + 1;
    for (int c = 0; c < 4; c++)
        memset(d->counts[c], 0, (size_t)values * sizeof(int));
    for (int i = start; i < start + count; i++) {
        const keys_t *own = &d->keys[d->order[i]], *reach = &d->reach[d->order[i]];
        d->counts[0][own->low[key] - low]++;
        d->counts[1][reach->low[key] - low]++;
        d->counts[2][own->high[key] - low]++;
        d->counts[3][reach->high[key] - low]++;
    }
    int sums[4] = {0};
    for (int v = 0; v + 1 < values; v++) {
        for (int c = 0; c < 4; c++)
            sums[c] += d->counts[c][v];
        consider((cut_t){key, low + v, false, 0}, count, sums[3], count - sums[0], best);
        consider((cut_t){key, low + v, true, 0}, count, sums[2], count - sums[1], best);
    }
}

enum { LOWER, UPPER, SEPARATOR };

static int side_of(const dissection_t *d, const cut_t *cut, int node) {
    if ((cut->from_upper ? d->keys : d->reach)[node].high[cut->key] <= cut->last)
        return LOWER;
    return (cut->from_upper ? d->reach : d->keys)[node].low[cut->key] > cut->last ? UPPER : SEPARATOR;
}

static rm_status_t dissect_part(const dissection_t *d, int start, int count) {
    TRY(run_poll(d->run));
    const keys_t whole = find_reaches(d, start, count);
    cut_t best = {.cost = HUGE_VAL};
    for (int key = 0; key < KEYS; key++)
        if (whole.high[key] > whole.low[key])
            try_key(d, start, count, key, &whole, &best);
    if (best.cost == HUGE_VAL)
        return RM_OK;
    int sizes[3] = {0}, placed = 0;
    for (int side = LOWER; side <= SEPARATOR; side++)
        for (int i = start; i < start + count; i++)
            if (side_of(d, &best, d->order[i]) == side) {
                d->part[d->order[i]] = side == SEPARATOR ? -1 : start + (side == UPPER ? sizes[LOWER] : 0);
                d->buffer[placed++] = d->order[i];
                sizes[side]++;
            }
    memcpy(d->order + start, d->buffer, (size_t)count * sizeof(int));
    TRY(dissect_part(d, start, sizes[LOWER]));
    return dissect_part(d, start + sizes[LOWER], sizes[UPPER]);
}

rm_status_t dissect(run_t *run, const blocks_t *pattern, const keys_t *keys, int *order) {
    SCRATCH(scratch);
    dissection_t d = {.run = run, .pattern = pattern, .keys = keys, .order = order};
    int greatest = 0;
    for (int node = 0; node < pattern->nodes; node++) {
        order[node] = node;
        for (int k = 0; k < KEYS; k++)
            greatest = max_int(greatest, keys[node].high[k]);
    }
    NEW(&scratch, d.part, pattern->nodes);
    NEW(&scratch, d.reach, pattern->nodes);
    NEW(&scratch, d.buffer, pattern->nodes);
    for (int c = 0; c < 4; c++)
        NEW(&scratch, d.counts[c], greatest + 1);
    return dissect_part(&d, 0, pattern->nodes);
}
