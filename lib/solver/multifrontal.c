/* Each supernode's frontal matrix is the sum of its columns of the matrix and of its children's Schur complements.
 * Its summed columns are formed in their final place among the factors, and the others in a block that lasts until
 * the parent has taken them. A delayed pivot goes to the parent with those. */
#include "solver/multifrontal.h"

#include "base/vec.h"
#include "solver/frontal_matrix.h"

#include <cblas.h>

/* The room in the factors for delayed pivots, as a share. It is seldom used up, and more is allocated if it is. */
static const double SPARE_FOR_DELAYS = 0.05;
/* A floating patch delays a few pivots. When more than this and a front's own size pile up, they are waiting for
 * pivots off the diagonal. */
enum { MOST_DELAYED = 200 };

/* What a supernode leaves for its parent. */
typedef struct {
    frontal_matrix_t front;
    pool_t pool; /* of the pointers to its columns, and of those that are not summed */
    int next_sibling;
    int first_child; /* of those that are done */
} schur_complement_t;

typedef struct {
    run_t *run;
    const multifrontal_options_t *options;
    pool_t *scratch; /* whose bytes include those of the complements */
    ordered_matrix_t matrix;
    supernodes_t supernodes;
    schur_complement_t *complements; /* of each supernode */
    multifrontal_t *factors;
    double *room; /* for the next panel */
    long room_left;
    double *workspace;
    int workspace_size; /* of the largest front that it serves */
    int *row_of;        /* each unknown, in the front at hand */
    int *row_in_parent; /* of each row of the child at hand */
    bool stuck;
} factorisation_t;

/* Returns the entries in the first columns of a triangle. */
static long trapezoid(int size, int columns) {
    return (long)columns * size - (long)columns * (columns - 1) / 2;
}

static long complement_entries(const supernode_t *supernode) {
    const int rows = supernode->unknowns.count - supernode->width;
    return trapezoid(rows, rows);
}

/* Returns the supernode whose last column this is, or NO_SUPERNODE. */
static int supernode_ending_at(const supernodes_t *supernodes, int column) {
    const int index = supernodes->of_column[column];
    const supernode_t *supernode = &supernodes->list.items[index];
    return supernode->unknowns.items[supernode->width - 1] == column ? index : NO_SUPERNODE;
}

static int parent_of(const supernodes_t *supernodes, int index) {
    const supernode_t *supernode = &supernodes->list.items[index];
    const bool is_root = supernode->width == supernode->unknowns.count;
    return is_root ? NO_SUPERNODE : supernodes->of_column[supernode->unknowns.items[supernode->width]];
}

/* ---- Memory */

/* What the factorisation takes if no pivot is delayed. */
typedef struct {
    long factor_entries, peak_complement_entries;
    int largest_size;
} memory_forecast_t;

static rm_status_t forecast_memory(const factorisation_t *all, memory_forecast_t *forecast) {
    SCRATCH(scratch);
    long *in_children;
    NEW(&scratch, in_children, all->supernodes.list.count);
    *forecast = (memory_forecast_t){0};
    long held = 0;
    for (int column = 0; column < all->matrix.size; column++) {
        const int index = supernode_ending_at(&all->supernodes, column);
        if (index == NO_SUPERNODE)
            continue;
        const supernode_t *supernode = &all->supernodes.list.items[index];
        const int parent = parent_of(&all->supernodes, index);
        forecast->factor_entries += trapezoid(supernode->unknowns.count, supernode->width);
        forecast->largest_size = max_int(forecast->largest_size, supernode->unknowns.count);
        held += complement_entries(supernode);
        if (held > forecast->peak_complement_entries)
            forecast->peak_complement_entries = held;
        held -= in_children[index];
        if (parent != NO_SUPERNODE)
            in_children[parent] += complement_entries(supernode);
    }
    return RM_OK;
}

static rm_status_t require_doubles(factorisation_t *all, long count) {
    return budget_require(&all->run->budget, sizeof(double) * (double)count, "the factorisation");
}

/* The factors lie in one block, which can have huge pages. */
static rm_status_t allocate(factorisation_t *all) {
    const int count = all->supernodes.list.count;
    memory_forecast_t forecast;
    TRY(forecast_memory(all, &forecast));
    NEW(all->scratch, all->row_of, all->matrix.size);
    NEW(all->scratch, all->row_in_parent, all->matrix.size);
    NEW(all->scratch, all->complements, count);
    NEW(&all->factors->pool, all->factors->panels, count);
    for (int index = 0; index < count; index++)
        all->complements[index].first_child = NO_SUPERNODE;
    const double spare = all->options->threshold > 0 ? SPARE_FOR_DELAYS : 0;
    all->room_left = (long)((1 + spare) * (double)forecast.factor_entries);
    all->workspace_size = forecast.largest_size;
    const long workspace = frontal_workspace(all->workspace_size);
    TRY(require_doubles(all, all->room_left + forecast.peak_complement_entries + workspace));
    NEW(&all->factors->pool, all->room, all->room_left);
    NEW(all->scratch, all->workspace, workspace);
    return RM_OK;
}

static rm_status_t provide_workspace(factorisation_t *all, int size) {
    if (size <= all->workspace_size)
        return RM_OK;
    all->workspace_size = size + MOST_DELAYED;
    TRY(require_doubles(all, frontal_workspace(all->workspace_size)));
    NEW(all->scratch, all->workspace, frontal_workspace(all->workspace_size));
    return RM_OK;
}

static rm_status_t take_panel(factorisation_t *all, long entries, double **panel) {
    if (entries > all->room_left) {
        TRY(require_doubles(all, entries));
        NEW(&all->factors->pool, *panel, entries);
        return RM_OK;
    }
    *panel = all->room;
    all->room += entries;
    all->room_left -= entries;
    return RM_OK;
}

/* Gives a front of known size its columns, all zero. */
static rm_status_t allocate_columns(factorisation_t *all, schur_complement_t *complement) {
    frontal_matrix_t *front = &complement->front;
    const int size = front->triangle.size;
    const long rest_entries = trapezoid(size - front->summed, size - front->summed);
    double *panel;
    double *rest;
    TRY(provide_workspace(all, size));
    TRY(take_panel(all, trapezoid(size, front->summed), &panel));
    TRY(require_doubles(all, rest_entries));
    NEW(&complement->pool, front->triangle.column, size);
    NEW(&complement->pool, rest, rest_entries);
    all->scratch->bytes += complement->pool.bytes;
    for (int j = 0; j < front->summed; j++)
        front->triangle.column[j] = panel + trapezoid(size, j);
    for (int j = front->summed; j < size; j++)
        front->triangle.column[j] = rest + trapezoid(size - front->summed, j - front->summed);
    return RM_OK;
}

/* ---- One front */

static int count_delayed(const factorisation_t *all, int index) {
    const schur_complement_t *complements = all->complements;
    int delayed = 0;
    for (int child = complements[index].first_child; child != NO_SUPERNODE; child = complements[child].next_sibling)
        delayed += complements[child].front.summed - complements[child].front.eliminated;
    return delayed;
}

/* The delayed pivots come first, so that each child's rows keep their order. */
static rm_status_t list_unknowns(factorisation_t *all, int index, int delayed) {
    const supernode_t *supernode = &all->supernodes.list.items[index];
    schur_complement_t *complements = all->complements;
    frontal_matrix_t *front = &complements[index].front;
    front->summed = delayed + supernode->width;
    front->triangle.size = delayed + supernode->unknowns.count;
    NEW(&all->factors->pool, front->unknown, front->triangle.size);
    int row = 0;
    for (int child = complements[index].first_child; child != NO_SUPERNODE; child = complements[child].next_sibling)
        for (int i = complements[child].front.eliminated; i < complements[child].front.summed; i++)
            front->unknown[row++] = complements[child].front.unknown[i];
    for (int i = 0; i < supernode->unknowns.count; i++)
        front->unknown[row++] = supernode->unknowns.items[i];
    for (int i = 0; i < front->triangle.size; i++)
        all->row_of[front->unknown[i]] = i;
    return RM_OK;
}

static void add_matrix_columns(const factorisation_t *all, const supernode_t *supernode,
                               const triangle_t *triangle) {
    const ordered_matrix_t *matrix = &all->matrix;
    for (int k = 0; k < supernode->width; k++) {
        const int unknown = supernode->unknowns.items[k];
        const int j = all->row_of[unknown];
        double *column = triangle->column[j];
        for (long e = matrix->start[unknown]; e < matrix->start[unknown + 1]; e++)
            column[all->row_of[matrix->row[e]] - j] += matrix->value[e];
    }
}

static void add_complement(const factorisation_t *all, const frontal_matrix_t *child, const triangle_t *triangle) {
    const int size = child->triangle.size;
    int *row = all->row_in_parent;
    for (int i = child->eliminated; i < size; i++)
        row[i] = all->row_of[child->unknown[i]];
    for (int j = child->eliminated; j < size; j++) {
        const int diagonal = row[j];
        const double *source = child->triangle.column[j];
        double *target = triangle->column[diagonal];
        for (int i = j; i < size; i++)
            target[row[i] - diagonal] += source[i - j];
    }
}

static void sum_front(factorisation_t *all, int index) {
    schur_complement_t *complements = all->complements;
    const triangle_t *triangle = &complements[index].front.triangle;
    add_matrix_columns(all, &all->supernodes.list.items[index], triangle);
    for (int child = complements[index].first_child; child != NO_SUPERNODE;
         child = complements[child].next_sibling) {
        add_complement(all, &complements[child].front, triangle);
        all->scratch->bytes -= complements[child].pool.bytes;
        pool_free(&complements[child].pool);
    }
}

static void keep_panel(const frontal_matrix_t *front, multifrontal_t *factors) {
    const int size = front->triangle.size;
    factors->panels[factors->panel_count++] =
        (factor_panel_t){size, front->eliminated, front->unknown, front->triangle.column[0]};
    factors->largest_size = max_int(factors->largest_size, size);
    for (int j = 0; j < front->eliminated; j++)
        factors->flops += (double)(size - j) * (size - j);
}

static rm_status_t factorise_front(factorisation_t *all, int index) {
    schur_complement_t *complement = &all->complements[index];
    frontal_matrix_t *front = &complement->front;
    const int delayed = count_delayed(all, index);
    all->stuck = delayed > MOST_DELAYED + all->supernodes.list.items[index].unknowns.count;
    if (all->stuck)
        return RM_OK;
    TRY(list_unknowns(all, index, delayed));
    TRY(allocate_columns(all, complement));
    sum_front(all, index);
    TRY(frontal_eliminate(all->run, all->options->kernel, all->options->threshold, all->workspace, front));
    keep_panel(front, all->factors);
    const int parent = parent_of(&all->supernodes, index);
    if (parent == NO_SUPERNODE) {
        all->stuck = front->eliminated < front->summed;
    } else {
        complement->next_sibling = all->complements[parent].first_child;
        all->complements[parent].first_child = index;
    }
    return RM_OK;
}

/* ---- All fronts */

static void number_as_in_matrix(const int *order, multifrontal_t *factors) {
    for (int k = 0; k < factors->panel_count; k++)
        for (int i = 0; i < factors->panels[k].size; i++)
            factors->panels[k].unknown[i] = order[factors->panels[k].unknown[i]] - 1;
}

static rm_status_t factorise_fronts(factorisation_t *all) {
    COUNT_POOL(&all->run->budget, &all->factors->pool);
    TRY(allocate(all));
    for (int column = 0; column < all->matrix.size; column++) {
        const int index = supernode_ending_at(&all->supernodes, column);
        if (index != NO_SUPERNODE)
            TRY(factorise_front(all, index));
        if (all->stuck)
            return RM_OK;
    }
    number_as_in_matrix(all->options->order, all->factors);
    all->factors->complete = true;
    return RM_OK;
}

rm_status_t multifrontal_factorise(run_t *run, const sparse_t *matrix, const multifrontal_options_t *options,
                                   multifrontal_t *factors) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    factorisation_t all = {.run = run, .options = options, .scratch = &scratch, .factors = factors};
    TRY(ordered_matrix_create(&scratch, run, matrix, options->order, &all.matrix));
    TRY(supernodes_find(&scratch, run, &all.matrix, &all.supernodes));
    const rm_status_t status = factorise_fronts(&all);
    if (all.complements)
        for (int index = 0; index < all.supernodes.list.count; index++)
            pool_free(&all.complements[index].pool);
    if (!factors->complete)
        multifrontal_clear(factors);
    return status;
}

void multifrontal_clear(multifrontal_t *factors) {
    pool_free(&factors->pool);
    *factors = (multifrontal_t){0};
}

/* ---- Substitution */

/* Solves L D y = b in the panel's columns. */
static void substitute_forward(const factor_panel_t *panel, double *x) {
    for (int j = 0; j < panel->pivots; j++) {
        const double *column = panel->values + trapezoid(panel->size, j);
        cblas_daxpy(panel->size - j - 1, -x[j], column + 1, 1, x + j + 1, 1);
        x[j] /= column[0];
    }
}

/* Solves L^T x = y in them. */
static void substitute_backward(const factor_panel_t *panel, double *x) {
    for (int j = panel->pivots - 1; j >= 0; j--) {
        const double *column = panel->values + trapezoid(panel->size, j);
        x[j] -= cblas_ddot(panel->size - j - 1, column + 1, 1, x + j + 1, 1);
    }
}

static void substitute_in_panel(const factor_panel_t *panel, void (*substitute)(const factor_panel_t *, double *),
                                double *gathered, double *vector) {
    for (int i = 0; i < panel->size; i++)
        gathered[i] = vector[panel->unknown[i]];
    substitute(panel, gathered);
    for (int i = 0; i < panel->size; i++)
        vector[panel->unknown[i]] = gathered[i];
}

rm_status_t multifrontal_solve(const multifrontal_t *factors, double *vector) {
    SCRATCH(scratch);
    double *gathered;
    NEW(&scratch, gathered, factors->largest_size);
    for (int k = 0; k < factors->panel_count; k++)
        substitute_in_panel(&factors->panels[k], substitute_forward, gathered, vector);
    for (int k = factors->panel_count - 1; k >= 0; k--)
        substitute_in_panel(&factors->panels[k], substitute_backward, gathered, vector);
    return RM_OK;
}
