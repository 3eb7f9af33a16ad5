/* Putting arrays in order. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include <stddef.h>

/* Sorts the values ascending. */
void sort_doubles(double *values, int count);
/* Sorts the values ascending, drops repeats, and returns how many are left. A value within `gap` of the last one
 * kept is a repeat. */
int sort_unique_doubles(double *values, int count, double gap);
/* Reverses the order of `count` items of `size` bytes each. */
void reverse_items(void *items, int count, size_t size);

#endif
