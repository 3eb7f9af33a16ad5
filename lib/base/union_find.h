/* Disjoint sets of the integers from 0. */
#ifndef BASE_UNION_FIND_H
#define BASE_UNION_FIND_H

#include "base/pool.h"

/* Creates `count` sets of one member each. */
rm_status_t union_find_create(pool_t *pool, int count, int **sets);
/* Returns the least member of the set that holds `member`. */
int union_find_root(int *sets, int member);
/* Merges the sets that hold a and b. */
void union_find_join(int *sets, int a, int b);
/* Writes the number of each member's set, and returns the count of sets. They are numbered from 0 in the order of
 * their least members. */
int union_find_number(int *sets, int count, int *number);

#endif
