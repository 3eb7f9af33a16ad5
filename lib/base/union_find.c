/* A forest with path halving, in which each member holds its parent. */
#include "base/union_find.h"

#include "base/vec.h"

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
    const int root_a = union_find_root(sets, a);
    const int root_b = union_find_root(sets, b);
    sets[max_int(root_a, root_b)] = min_int(root_a, root_b);
}

int union_find_number(int *sets, int count, int *number) {
    int set_count = 0;
    for (int i = 0; i < count; i++) {
        const int root = union_find_root(sets, i);
        if (root == i)
            number[i] = set_count++;
        else
            number[i] = number[root];
    }
    return set_count;
}
