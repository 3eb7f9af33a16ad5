/* Sorting, with or without repeats, and reversal. */
#include "base/sort.h"

#include <stdlib.h>

static int compare_doubles(const void *a, const void *b) {
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    if (x < y)
        return -1;
    return x > y ? 1 : 0;
}

void sort_doubles(double *values, int count) {
    if (count > 1)
        qsort(values, (size_t)count, sizeof *values, compare_doubles);
}

int sort_unique_doubles(double *values, int count, double gap) {
    if (count == 0)
        return 0;
    sort_doubles(values, count);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (values[i] > values[kept - 1] + gap)
            values[kept++] = values[i];
    return kept;
}

static void swap_bytes(char *a, char *b, size_t size) {
    for (size_t k = 0; k < size; k++) {
        const char held = a[k];
        a[k] = b[k];
        b[k] = held;
    }
}

void reverse_items(void *items, int count, size_t size) {
    char *bytes = items;
    for (int i = 0; i < count / 2; i++)
        swap_bytes(bytes + (size_t)i * size, bytes + (size_t)(count - 1 - i) * size, size);
}
