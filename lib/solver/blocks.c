/* The pattern of a block matrix from cliques of nodes, and the work on its values. */
#include "solver/blocks.h"

#include "base/assert.h"
#include "base/huge_pages.h"

#include <string.h>

/* The values of the spare block, which has room for the largest: 6 fields by 6. */
enum { SPARE_VALUES = 36 };

rm_status_t cliques_close(pool_t *pool, cliques_t *cliques) {
    if (cliques->start.count == 0)
        PUSH(pool, cliques->start, 0);
    PUSH(pool, cliques->start, cliques->members.count);
    return RM_OK;
}

/* The cliques of each node. */
typedef struct {
    long *start;
    int *clique;
} memberships_t;

static rm_status_t find_memberships(pool_t *pool, int nodes, const cliques_t *cliques, memberships_t *of) {
    long *next; /* free entry of each node */
    NEW(pool, of->start, nodes + 1);
    NEW(pool, of->clique, cliques->members.count);
    for (int i = 0; i < cliques->members.count; i++) {
        ASSERT(cliques->members.items[i] >= 0 && cliques->members.items[i] < nodes);
        of->start[cliques->members.items[i] + 1]++;
    }
    for (int node = 0; node < nodes; node++)
        of->start[node + 1] += of->start[node];
    COPY(pool, next, of->start, nodes);
    for (int c = 0; c + 1 < cliques->start.count; c++)
        for (long i = cliques->start.items[c]; i < cliques->start.items[c + 1]; i++)
            of->clique[next[cliques->members.items[i]]++] = c;
    return RM_OK;
}

/* Writes the row's columns, unsorted, and counts them. `seen` holds the last row that took each column, or -1. */
static int row_columns(const cliques_t *cliques, const memberships_t *of, int row, int *seen, int *columns) {
    int count = 0;
    columns[count++] = row;
    for (long m = of->start[row]; m < of->start[row + 1]; m++)
        for (long i = cliques->start.items[of->clique[m]]; i < cliques->start.items[of->clique[m] + 1]; i++) {
            const int column = cliques->members.items[i];
            if (column > row && seen[column] != row) {
                seen[column] = row;
                columns[count++] = column;
            }
        }
    return count;
}

static void forget_seen(int nodes, int *seen) {
    for (int node = 0; node < nodes; node++)
        seen[node] = -1;
}

/* Rows are short and nearly sorted. */
static void insertion_sort(int *values, int count) {
    for (int i = 1; i < count; i++) {
        const int value = values[i];
        int j = i;
        while (j > 0 && values[j - 1] > value) {
            values[j] = values[j - 1];
            j--;
        }
        values[j] = value;
    }
}

static rm_status_t find_offsets(pool_t *pool, blocks_t *blocks) {
    NEW(pool, blocks->offset, blocks->row_start[blocks->nodes] + 1);
    for (int row = 0; row < blocks->nodes; row++)
        for (long b = blocks->row_start[row]; b < blocks->row_start[row + 1]; b++)
            blocks->offset[b + 1] = blocks->offset[b] + blocks->size[row] * blocks->size[blocks->column[b]];
    return RM_OK;
}

static long value_count(const blocks_t *blocks) {
    return blocks->offset[blocks->row_start[blocks->nodes]];
}

rm_status_t blocks_allocate_values(pool_t *pool, run_t *run, blocks_t *blocks) {
    TRY(budget_require(&run->budget, sizeof(double) * (double)value_count(blocks), "the assembly"));
    NEW(pool, blocks->values, value_count(blocks) + SPARE_VALUES);
    return RM_OK;
}

rm_status_t blocks_copy_values(pool_t *pool, run_t *run, const blocks_t *blocks, blocks_t *copy) {
    *copy = *blocks;
    TRY(blocks_allocate_values(pool, run, copy));
    memcpy(copy->values, blocks->values, (size_t)value_count(blocks) * sizeof *copy->values);
    return run_poll(run);
}

rm_status_t blocks_create(pool_t *pool, run_t *run, int nodes, const int *size, const cliques_t *cliques,
                          blocks_t *blocks) {
    SCRATCH(scratch);
    memberships_t of;
    int *seen, *columns;
    TRY(find_memberships(&scratch, nodes, cliques, &of));
    NEW(&scratch, seen, nodes);
    NEW(&scratch, columns, nodes);
    *blocks = (blocks_t){.nodes = nodes};
    COPY(pool, blocks->size, size, nodes);
    NEW(pool, blocks->row_start, nodes + 1);
    forget_seen(nodes, seen);
    for (int row = 0; row < nodes; row++) {
        TRY(run_poll(run));
        blocks->row_start[row + 1] = blocks->row_start[row] + row_columns(cliques, &of, row, seen, columns);
    }
    const double block_bytes = sizeof *blocks->column + sizeof *blocks->offset;
    TRY(budget_require(&run->budget, block_bytes * (double)blocks->row_start[nodes], "the assembly"));
    NEW(pool, blocks->column, blocks->row_start[nodes]);
    forget_seen(nodes, seen);
    for (int row = 0; row < nodes; row++) {
        int *own = blocks->column + blocks->row_start[row];
        TRY(run_poll(run));
        insertion_sort(own, row_columns(cliques, &of, row, seen, own));
    }
    return find_offsets(pool, blocks);
}

rm_status_t blocks_clear(run_t *run, blocks_t *blocks) {
    enum { HUGE_PAGE = HUGE_PAGE_BYTES / sizeof(double) }; /* in values */
    enum { PAGES_PER_THREAD = 8 };                         /* between two polls */
    enum { WORTH_THREADS = 4 * HUGE_PAGE };                /* fewer values are cleared before the threads wake */
    const long count = value_count(blocks);
    const int threads = host_threads(run->host);
    const long stretch = (long)threads * PAGES_PER_THREAD * HUGE_PAGE;
    for (long first = 0; first < count; first += stretch) {
        const long end = first + stretch < count ? first + stretch : count;
        TRY(run_poll(run));
#pragma omp parallel for num_threads(threads) schedule(static) if (end - first > WORTH_THREADS)
        for (long i = first; i < end; i += HUGE_PAGE)
            memset(blocks->values + i, 0, (size_t)(end - i < HUGE_PAGE ? end - i : HUGE_PAGE) * sizeof(double));
    }
    return RM_OK;
}

rm_status_t blocks_extract(pool_t *pool, run_t *run, const blocks_t *blocks, const bool *kept, blocks_t *part) {
    SCRATCH(scratch);
    LIST(long) sources = {0};
    part->nodes = blocks->nodes;
    COPY(pool, part->size, blocks->size, blocks->nodes);
    NEW(pool, part->row_start, blocks->nodes + 1);
    for (int row = 0; row < blocks->nodes; row++) {
        for (long b = blocks->row_start[row]; b < blocks->row_start[row + 1]; b++)
            if (kept[row] || kept[blocks->column[b]])
                PUSH(&scratch, sources, b);
        part->row_start[row + 1] = sources.count;
    }
    NEW(pool, part->column, sources.count);
    for (int b = 0; b < sources.count; b++)
        part->column[b] = blocks->column[sources.items[b]];
    TRY(find_offsets(pool, part));
    TRY(blocks_allocate_values(pool, run, part));
    for (int b = 0; b < sources.count; b++)
        memcpy(part->values + part->offset[b], blocks->values + blocks->offset[sources.items[b]],
               (size_t)(part->offset[b + 1] - part->offset[b]) * sizeof *part->values);
    return RM_OK;
}

rm_status_t blocks_check(const blocks_t *blocks) {
    const double *spare = blocks->values + value_count(blocks);
    for (int i = 0; i < SPARE_VALUES; i++)
        CHECK(spare[i] == 0, RM_ERROR_SOLVER,
              "the assembly couples two nodes that the matrix keeps apart, which is a fault in the library");
    return RM_OK;
}

void blocks_multiply(const blocks_t *blocks, int stride, const double *x, double *y) {
    for (int row = 0; row < blocks->nodes; row++)
        for (long b = blocks->row_start[row]; b < blocks->row_start[row + 1]; b++) {
            const int column = blocks->column[b];
            const double *block = blocks->values + blocks->offset[b];
            for (int i = 0; i < blocks->size[row]; i++)
                for (int j = 0; j < blocks->size[column]; j++) {
                    const double value = block[i * blocks->size[column] + j];
                    y[row * stride + i] += value * x[column * stride + j];
                    if (column != row)
                        y[column * stride + j] += value * x[row * stride + i];
                }
        }
}
