/* A spatial hash: each cell that holds points has a linked list of them. */
#include "base/buckets.h"

#include "base/assert.h"
#include "base/vec.h"

/* Cells past this one share its number, which costs time but loses no point. */
static const double LAST_CELL = 1e9;

static void find_cell(const buckets_t *buckets, const double x[3], int cell[3]) {
    for (int k = 0; k < 3; k++)
        cell[k] = (int)clamp(floor((x[k] - buckets->origin[k]) / buckets->side), -LAST_CELL, LAST_CELL);
}

rm_status_t buckets_create(pool_t *pool, int count, const double *points, double reach, buckets_t *buckets) {
    ASSERT(reach > 0);
    *buckets = (buckets_t){.side = reach};
    if (count > 0)
        vec_copy(points, buckets->origin);
    NEW(pool, buckets->next, count);
    for (int i = 0; i < count; i++) {
        int cell[3];
        find_cell(buckets, points + 3 * i, cell);
        const int first = grid_hash_find(&buckets->first, cell);
        if (first < 0) {
            buckets->next[i] = -1;
            TRY(grid_hash_add(pool, &buckets->first, cell, i));
        } else {
            buckets->next[i] = buckets->next[first];
            buckets->next[first] = i;
        }
    }
    return RM_OK;
}

static rm_status_t list_cell(pool_t *pool, const buckets_t *buckets, const int cell[3], int_list_t *points) {
    for (int p = grid_hash_find(&buckets->first, cell); p >= 0; p = buckets->next[p])
        PUSH(pool, *points, p);
    return RM_OK;
}

rm_status_t buckets_near(pool_t *pool, const buckets_t *buckets, const double x[3], int_list_t *near) {
    int own[3];
    find_cell(buckets, x, own);
    near->count = 0;
    for (int k = own[2] - 1; k <= own[2] + 1; k++)
        for (int j = own[1] - 1; j <= own[1] + 1; j++)
            for (int i = own[0] - 1; i <= own[0] + 1; i++)
                TRY(list_cell(pool, buckets, (const int[3]){i, j, k}, near));
    return RM_OK;
}
