#include "base/grid_hash.h"

#include <stdint.h>
#include <string.h>

struct table_slot {
    int place[3], number; /* from 1, so that 0 is an empty slot */
};

static struct table_slot *slot_of(const grid_hash_t *table, const int place[3]) {
    uint64_t hash = 0;
    for (int k = 0; k < 3; k++)
        hash = (hash + (uint32_t)place[k]) * 0x9E3779B97F4A7C15U;
    int i = (int)(hash >> 33) & (table->capacity - 1);
    while (table->slots[i].number > 0 && memcmp(table->slots[i].place, place, sizeof table->slots->place) != 0)
        i = (i + 1) & (table->capacity - 1);
    return &table->slots[i];
}

int grid_hash_find(const grid_hash_t *table, const int place[3]) {
    return table->count > 0 ? slot_of(table, place)->number - 1 : -1;
}

rm_status_t grid_hash_add(pool_t *pool, grid_hash_t *table, const int place[3], int number) {
    if (2 * table->count >= table->capacity) {
        CHECK(table->capacity <= INT32_MAX / 4, RM_ERROR_MEMORY, "out of memory: a table has passed %d items",
              table->count);
        grid_hash_t larger = {NULL, table->count, table->capacity > 0 ? 4 * table->capacity : 256};
        NEW(pool, larger.slots, larger.capacity);
        for (int i = 0; i < table->capacity; i++)
            if (table->slots[i].number > 0)
                *slot_of(&larger, table->slots[i].place) = table->slots[i];
        *table = larger;
    }
    *slot_of(table, place) = (struct table_slot){{place[0], place[1], place[2]}, number + 1};
    table->count++;
    return RM_OK;
}
