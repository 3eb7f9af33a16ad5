/* Open addressing with linear probing, in a table that is at most half full. */
#include "base/grid_hash.h"

#include "base/assert.h"

#include <stdint.h>
#include <string.h>

/* Powers of 2, so that a mask wraps a position. Old tables stay in the pool, and fast growth keeps them few. */
enum { FIRST_CAPACITY = 256, GROWTH = 4 };
enum { EMPTY = -1 };

/* 2^64 over the golden ratio, for Fibonacci hashing. It mixes the high bits best, so the top 31 are used. */
static const uint64_t MULTIPLIER = 0x9E3779B97F4A7C15U;
enum { UNUSED_BITS = 64 - 31 };

struct grid_hash_slot {
    int index[3];
    int number; /* or EMPTY */
};

/* Returns the slot that has the index, or the empty one that would get it. */
static struct grid_hash_slot *slot_of(const grid_hash_t *table, const int index[3]) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++)
        hash = (hash + (uint32_t)index[k]) * MULTIPLIER;
    const int mask = table->capacity - 1;
    for (int i = (int)(hash >> UNUSED_BITS) & mask;; i = (i + 1) & mask) {
        struct grid_hash_slot *slot = &table->slots[i];
        if (slot->number == EMPTY || memcmp(slot->index, index, sizeof slot->index) == 0)
            return slot;
    }
}

int grid_hash_find(const grid_hash_t *table, const int index[3]) {
    return table->count > 0 ? slot_of(table, index)->number : EMPTY;
}

static rm_status_t grow(pool_t *pool, grid_hash_t *table) {
    CHECK(table->capacity <= INT32_MAX / GROWTH, RM_ERROR_MEMORY, "out of memory: a table has passed %d items",
          table->count);
    grid_hash_t larger = {.count = table->count};
    larger.capacity = table->capacity > 0 ? GROWTH * table->capacity : FIRST_CAPACITY;
    NEW(pool, larger.slots, larger.capacity);
    for (int i = 0; i < larger.capacity; i++)
        larger.slots[i].number = EMPTY;
    for (int i = 0; i < table->capacity; i++)
        if (table->slots[i].number != EMPTY)
            *slot_of(&larger, table->slots[i].index) = table->slots[i];
    *table = larger;
    return RM_OK;
}

rm_status_t grid_hash_add(pool_t *pool, grid_hash_t *table, const int index[3], int number) {
    ASSERT(number >= 0 && grid_hash_find(table, index) == EMPTY);
    if (2 * table->count >= table->capacity)
        TRY(grow(pool, table));
    *slot_of(table, index) = (struct grid_hash_slot){{index[0], index[1], index[2]}, number};
    table->count++;
    return RM_OK;
}
