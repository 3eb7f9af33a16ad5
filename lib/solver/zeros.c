/* Removing zeros from a matrix, and parting the unknowns of a node that nothing then connects. */
#include "solver/zeros.h"

#include "base/union_find.h"

/* Of the entries. A flat plate has 12 in 25. With far fewer, they save little, and new values need a new analysis.
 */
static const double LEAST_SHARE_OF_ZEROS = 0.25;

long remove_zeros(sparse_t *matrix) {
    long zeros = 0;
    for (long e = 0; e < matrix->entries; e++)
        if (matrix->values[e] == 0)
            zeros++;
    if ((double)zeros < LEAST_SHARE_OF_ZEROS * (double)matrix->entries)
        return 0;
    const long before = matrix->entries;
    long kept = 0;
    for (long e = 0; e < before; e++)
        if (matrix->values[e] != 0 || matrix->rows[e] == matrix->columns[e]) {
            matrix->rows[kept] = matrix->rows[e];
            matrix->columns[kept] = matrix->columns[e];
            matrix->values[kept++] = matrix->values[e];
        }
    matrix->entries = kept;
    return before - kept;
}

static rm_status_t connect_within_groups(const sparse_t *matrix, const elimination_t *whole, int *sets) {
    SCRATCH(scratch);
    int *group;
    NEW(&scratch, group, matrix->size);
    for (int g = 0; g < whole->groups; g++)
        for (int i = whole->start[g] - 1; i < whole->start[g + 1] - 1; i++)
            group[whole->unknowns[i] - 1] = g;
    for (long e = 0; e < matrix->entries; e++)
        if (group[matrix->rows[e] - 1] == group[matrix->columns[e] - 1])
            union_find_join(sets, matrix->rows[e] - 1, matrix->columns[e] - 1);
    return RM_OK;
}

/* Appends a group for each set among some unknowns. */
static void append_sets(int *sets, const int *unknowns, int count, elimination_t *split) {
    for (int i = 0; i < count; i++) {
        const int root = unknowns[i] - 1;
        if (union_find_root(sets, root) != root)
            continue;
        int placed = split->start[split->groups] - 1;
        for (int k = 0; k < count; k++)
            if (union_find_root(sets, unknowns[k] - 1) == root)
                split->unknowns[placed++] = unknowns[k];
        split->groups++;
        split->start[split->groups] = placed + 1;
    }
}

rm_status_t split_groups(pool_t *pool, const sparse_t *matrix, const elimination_t *whole, elimination_t *split) {
    SCRATCH(scratch);
    int *sets;
    TRY(union_find_create(&scratch, matrix->size, &sets));
    TRY(connect_within_groups(matrix, whole, sets));
    NEW(pool, split->start, matrix->size + 1);
    NEW(pool, split->unknowns, matrix->size);
    split->groups = 0;
    split->start[0] = 1;
    for (int g = 0; g < whole->groups; g++)
        append_sets(sets, whole->unknowns + whole->start[g] - 1, whole->start[g + 1] - whole->start[g], split);
    return RM_OK;
}
