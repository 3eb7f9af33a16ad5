/* A column of the factor has the rows of the matrix's column, and those of each earlier column whose first row it
 * is: its children. It joins the supernode of its longest child, unless that would store too many zeros. */
#include "solver/supernodes.h"

#include "base/vec.h"

#include <stdlib.h>

/* Working on so many zeros for each row takes about as long as passing a frontal matrix on to another. */
enum { MOST_ZEROS_PER_ROW = 12 };
enum { ENTRIES_PER_POLL = 1 << 18 }; /* about a millisecond */

static rm_status_t count_columns(run_t *run, const sparse_t *matrix, const int *position, long *start) {
    for (long e = 0; e < matrix->entries; e++) {
        if (e % ENTRIES_PER_POLL == 0)
            TRY(run_poll(run));
        if (matrix->values[e] != 0)
            start[min_int(position[matrix->rows[e] - 1], position[matrix->columns[e] - 1]) + 1]++;
    }
    for (int j = 0; j < matrix->size; j++)
        start[j + 1] += start[j];
    return RM_OK;
}

static rm_status_t fill_columns(run_t *run, const sparse_t *matrix, const int *position, long *next,
                                ordered_matrix_t *ordered) {
    for (long e = 0; e < matrix->entries; e++) {
        if (e % ENTRIES_PER_POLL == 0)
            TRY(run_poll(run));
        if (matrix->values[e] == 0)
            continue;
        const int i = position[matrix->rows[e] - 1];
        const int j = position[matrix->columns[e] - 1];
        const long entry = next[min_int(i, j)]++;
        ordered->row[entry] = max_int(i, j);
        ordered->value[entry] = matrix->values[e];
    }
    return RM_OK;
}

rm_status_t ordered_matrix_create(pool_t *pool, run_t *run, const sparse_t *matrix, const int *order,
                                  ordered_matrix_t *ordered) {
    SCRATCH(scratch);
    int *position;
    long *next;
    NEW(&scratch, position, matrix->size);
    for (int i = 0; i < matrix->size; i++)
        position[order[i] - 1] = i;
    ordered->size = matrix->size;
    NEW(pool, ordered->start, matrix->size + 1);
    TRY(count_columns(run, matrix, position, ordered->start));
    COPY(&scratch, next, ordered->start, matrix->size);
    const long entries = ordered->start[matrix->size];
    const double bytes = (sizeof *ordered->row + sizeof *ordered->value) * (double)entries;
    TRY(budget_require(&run->budget, scratch.bytes + bytes, "the factorisation"));
    NEW(pool, ordered->row, entries);
    NEW(pool, ordered->value, entries);
    return fill_columns(run, matrix, position, next, ordered);
}

typedef struct {
    pool_t *pool;
    const ordered_matrix_t *matrix;
    supernodes_t *supernodes;
    int *first_child; /* of each column */
    int *mark;        /* of each row: `stamp` if the column at hand is known to have it */
    int stamp;
    int marked;    /* the supernode of the last column, whose rows are still marked */
    int *new_rows; /* of the column at hand, which its longest child lacks */
    int new_count;
} supernode_search_t;

static int row_count(const supernode_t *supernode) {
    return supernode->unknowns.count - supernode->width;
}

static const int *rows_of(const supernode_t *supernode) {
    return supernode->unknowns.items + supernode->width;
}

static int longest_child(const supernode_search_t *search, int column) {
    const supernode_t *all = search->supernodes->list.items;
    int longest = search->first_child[column];
    for (int child = longest; child != NO_SUPERNODE; child = all[child].next_sibling)
        if (row_count(&all[child]) > row_count(&all[longest]))
            longest = child;
    return longest;
}

static void note_rows(supernode_search_t *search, const int *rows, long count) {
    for (long i = 0; i < count; i++)
        if (search->mark[rows[i]] != search->stamp) {
            search->mark[rows[i]] = search->stamp;
            search->new_rows[search->new_count++] = rows[i];
        }
}

static void mark_rows(supernode_search_t *search, int child) {
    if (child != NO_SUPERNODE && child == search->marked)
        return;
    const int stamp = ++search->stamp;
    if (child == NO_SUPERNODE)
        return;
    const supernode_t *supernode = &search->supernodes->list.items[child];
    const int *rows = rows_of(supernode);
    const int count = row_count(supernode);
    for (int i = 0; i < count; i++)
        search->mark[rows[i]] = stamp;
}

static int ascending(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* A column with no child counts its own diagonal as new. */
static void find_new_rows(supernode_search_t *search, int column, int longest) {
    const supernode_t *all = search->supernodes->list.items;
    const long *start = search->matrix->start + column;
    mark_rows(search, longest);
    search->new_count = 0;
    note_rows(search, &column, 1);
    note_rows(search, search->matrix->row + start[0], start[1] - start[0]);
    for (int child = search->first_child[column]; child != NO_SUPERNODE; child = all[child].next_sibling)
        if (child != longest)
            note_rows(search, rows_of(&all[child]), row_count(&all[child]));
    qsort(search->new_rows, (size_t)search->new_count, sizeof *search->new_rows, ascending);
}

/* Merges the new rows into an ascending list, from its end. */
static rm_status_t insert_new_rows(const supernode_search_t *search, int_list_t *unknowns) {
    int old = unknowns->count;
    for (int i = 0; i < search->new_count; i++)
        PUSH(search->pool, *unknowns, 0);
    for (int left = search->new_count; left > 0; left--) {
        const int row = search->new_rows[left - 1];
        while (old > 0 && unknowns->items[old - 1] > row) {
            old--;
            unknowns->items[old + left] = unknowns->items[old];
        }
        unknowns->items[old + left - 1] = row;
    }
    return RM_OK;
}

/* Appends a supernode with no columns yet, and with the rows of a child if there is one. */
static rm_status_t start_supernode(supernode_search_t *search, int child) {
    supernode_t supernode = {0};
    if (child != NO_SUPERNODE) {
        const supernode_t *source = &search->supernodes->list.items[child];
        supernode.unknowns.count = row_count(source);
        supernode.unknowns.capacity = row_count(source);
        COPY(search->pool, supernode.unknowns.items, rows_of(source), row_count(source));
    }
    PUSH(search->pool, search->supernodes->list, supernode);
    return RM_OK;
}

static bool is_worth_joining(const supernode_t *supernode, int new_rows) {
    const long zeros = supernode->zeros + (long)new_rows * supernode->width;
    return new_rows == 0 || zeros <= (long)MOST_ZEROS_PER_ROW * (row_count(supernode) + new_rows);
}

static rm_status_t add_column(supernode_search_t *search, int column) {
    supernodes_t *supernodes = search->supernodes;
    const int longest = longest_child(search, column);
    find_new_rows(search, column, longest);
    int index = longest;
    if (longest == NO_SUPERNODE || !is_worth_joining(&supernodes->list.items[longest], search->new_count)) {
        index = supernodes->list.count;
        TRY(start_supernode(search, longest));
    }
    supernode_t *supernode = &supernodes->list.items[index];
    TRY(insert_new_rows(search, &supernode->unknowns));
    supernode->zeros += (long)search->new_count * supernode->width;
    supernode->width++;
    supernodes->of_column[column] = index;
    search->marked = index;
    if (row_count(supernode) > 0) {
        int *first_child = &search->first_child[rows_of(supernode)[0]];
        supernode->next_sibling = *first_child;
        *first_child = index;
    }
    return RM_OK;
}

rm_status_t supernodes_find(pool_t *pool, run_t *run, const ordered_matrix_t *matrix, supernodes_t *supernodes) {
    SCRATCH(scratch);
    supernode_search_t search = {.pool = pool, .matrix = matrix, .supernodes = supernodes, .marked = NO_SUPERNODE};
    *supernodes = (supernodes_t){0};
    NEW(pool, supernodes->of_column, matrix->size);
    NEW(&scratch, search.first_child, matrix->size);
    NEW(&scratch, search.mark, matrix->size);
    NEW(&scratch, search.new_rows, matrix->size);
    for (int j = 0; j < matrix->size; j++)
        search.first_child[j] = NO_SUPERNODE;
    for (int j = 0; j < matrix->size; j++) {
        TRY(run_poll(run));
        TRY(add_column(&search, j));
    }
    return RM_OK;
}
