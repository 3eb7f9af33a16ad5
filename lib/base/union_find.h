/* Disjoint sets of the integers from 0. */
#ifndef BASE_UNION_FIND_H
#define BASE_UNION_FIND_H

#include "base/pool.h"

/* Each of `count` members starts in a set of its own. */
rm_status_t union_find_create(pool_t *pool, int count, int **sets);
/* The least member of the set. */
int union_find_root(int *sets, int member);
void union_find_join(int *sets, int a, int b);
/* Numbers the sets from 0 in the order of their least members, writes each member's number, and counts them. */
int union_find_number(int *sets, int count, int *number);

#endif
