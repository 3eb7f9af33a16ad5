#include "base/union_find.h"

#include "base/vec.h"

#include <stdlib.h>

rm_status_t union_find_create(pool_t *pool, int count, int **sets) {
    NEW(pool, *sets, count);
    for (int i = 0; i < count; i++)
        (*sets)[i] = i;
    return RM_OK;
}

int union_find_root(int *sets, int member) {
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

void union_find_join(int *sets, int a, int b) {
    const int root_a = union_find_root(sets, a), root_b = union_find_root(sets, b);
    sets[max_int(root_a, root_b)] = min_int(root_a, root_b);
}

int union_find_number(int *sets, int count, int *number) {
    int next = 0;
    for (int i = 0; i < count; i++) {
        const int root = union_find_root(sets, i);
        number[i] = root == i ? next++ : number[root];
    }
    return next;
}

static int compare_doubles(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

int sort_unique_doubles(double *values, int count, double gap) {
    if (count == 0)
        return 0;
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (values[i] > values[kept - 1] + gap)
            values[kept++] = values[i];
    return kept;
}

void reverse_items(void *items, int count, size_t size) {
    char *bytes = items;
    for (int i = 0; i < count / 2; i++)
        for (size_t k = 0; k < size; k++) {
            char *a = bytes + (size_t)i * size + k, *b = bytes + (size_t)(count - 1 - i) * size + k;
            const char held = *a;
            *a = *b;
            *b = held;
        }
}
