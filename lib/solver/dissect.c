/* Nested dissection: the nodes are split into a lower part, an upper part and the separator between them, which is
 * eliminated last. Each part is then split in turn. */
#include "solver/dissect.h"

#include "base/assert.h"
#include "base/vec.h"

#include <string.h>

/* What is counted for each value of a key: the ranges and the reaches that start or end there. */
enum { RANGE_STARTS, REACH_STARTS, RANGE_ENDS, REACH_ENDS, TALLIES };
/* The part of a node that lies in a separator. */
enum { PLACED = -1 };

typedef struct {
    run_t *run;
    const blocks_t *pattern;
    const keys_t *keys;
    int *part;     /* where the part that holds a node starts in the order, or PLACED */
    keys_t *reach; /* a node's range, widened to meet that of each neighbour in the same part */
    int *order, *buffer;
    int *counts[TALLIES]; /* by a key's value */
} dissection_t;

/* Nodes up to `last` go to one part. The separator is taken from those, or from the others. */
typedef struct {
    int key, last;
    bool from_upper;
    double cost;
} split_t;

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

/* The separator's size against what it parts, which prefers a thin split to an even one only when it is
 * much thinner. */
static void consider(split_t split, int count, int lower, int upper, split_t *best) {
    if (lower == 0 || upper == 0)
        return;
    const double least_size = 0.5; /* so that of two empty separators the more even one wins */
    const int separator = count - lower - upper;
    split.cost = (separator + least_size) * (lower + upper) / ((double)lower * upper);
    if (split.cost < best->cost)
        *best = split;
}

static void try_key(const dissection_t *d, int start, int count, int key, const keys_t *whole, split_t *best) {
    const int low = whole->low[key];
    const int values = whole->high[key] - low + 1;
    for (int c = 0; c < TALLIES; c++)
        memset(d->counts[c], 0, (size_t)values * sizeof(int));
    for (int i = start; i < start + count; i++) {
        const keys_t *own = &d->keys[d->order[i]];
        const keys_t *reach = &d->reach[d->order[i]];
        d->counts[RANGE_STARTS][own->low[key] - low]++;
        d->counts[REACH_STARTS][reach->low[key] - low]++;
        d->counts[RANGE_ENDS][own->high[key] - low]++;
        d->counts[REACH_ENDS][reach->high[key] - low]++;
    }
    int sums[TALLIES] = {0};
    for (int v = 0; v + 1 < values; v++) {
        for (int c = 0; c < TALLIES; c++)
            sums[c] += d->counts[c][v];
        consider((split_t){key, low + v, false, 0}, count, sums[REACH_ENDS], count - sums[RANGE_STARTS], best);
        consider((split_t){key, low + v, true, 0}, count, sums[RANGE_ENDS], count - sums[REACH_STARTS], best);
    }
}

enum { LOWER, UPPER, SEPARATOR, SIDES_OF_SPLIT };

static int side_of(const dissection_t *d, const split_t *split, int node) {
    const keys_t *for_lower = split->from_upper ? &d->keys[node] : &d->reach[node];
    const keys_t *for_upper = split->from_upper ? &d->reach[node] : &d->keys[node];
    if (for_lower->high[split->key] <= split->last)
        return LOWER;
    return for_upper->low[split->key] > split->last ? UPPER : SEPARATOR;
}

/* Sorts a part's nodes by their side of the split, and counts those of each side. */
static void apply_split(const dissection_t *d, const split_t *split, int start, int count,
                        int sizes[SIDES_OF_SPLIT]) {
    int sorted = 0;
    for (int side = LOWER; side <= SEPARATOR; side++) {
        const int part = side == SEPARATOR ? PLACED : start + sorted;
        sizes[side] = 0;
        for (int i = start; i < start + count; i++) {
            const int node = d->order[i];
            if (side_of(d, split, node) != side)
                continue;
            d->part[node] = part;
            d->buffer[sorted++] = node;
            sizes[side]++;
        }
    }
    ASSERT(sorted == count);
    memcpy(d->order + start, d->buffer, (size_t)count * sizeof(int));
}

static rm_status_t dissect_part(const dissection_t *d, int start, int count) {
    TRY(run_poll(d->run));
    const keys_t whole = find_reaches(d, start, count);
    split_t best = {.cost = HUGE_VAL};
    for (int key = 0; key < KEYS; key++)
        if (whole.high[key] > whole.low[key])
            try_key(d, start, count, key, &whole, &best);
    if (best.cost == HUGE_VAL)
        return RM_OK;
    int sizes[SIDES_OF_SPLIT];
    apply_split(d, &best, start, count, sizes);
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
    for (int c = 0; c < TALLIES; c++)
        NEW(&scratch, d.counts[c], greatest + 1);
    return dissect_part(&d, 0, pattern->nodes);
}
