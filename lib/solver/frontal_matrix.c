/* Pivots are taken in blocks. Within a block only the column that is being tried is brought up to date, in a copy,
 * so all that are not yet eliminated are in one state, and any two can change places. */
#include "solver/frontal_matrix.h"

#include "base/lanes.h"
#include "base/vec.h"

#include <cblas.h>
#include <string.h>

/* More pivots make the products between blocks faster, and the work within one slower. */
enum { BLOCK_PIVOTS = 32 };

typedef struct {
    const frontal_kernel_t *kernel;
    double threshold;
    frontal_matrix_t *front;
    int block_start; /* the first pivot that has not yet acted on the summed columns */
    double *trial;   /* the column that is being tried, by row */
} pivot_search_t;

const frontal_kernel_t *fastest_frontal_kernel(void) {
#ifdef __x86_64__
    if (processor_has_avx512())
        return &frontal_kernel_avx512;
    if (processor_has_avx2())
        return &frontal_kernel_avx2;
#endif
    return &frontal_kernel_generic;
}

long frontal_workspace(int size) {
    return ((long)size + PRODUCT_SPARE_ROWS) * PRODUCT_DEPTH;
}

static void form_trial_column(const pivot_search_t *search, int candidate) {
    const triangle_t *triangle = &search->front->triangle;
    const int next = search->front->eliminated;
    for (int i = next; i < candidate; i++)
        search->trial[i] = triangle->column[i][candidate - i];
    memcpy(search->trial + candidate, triangle->column[candidate],
           (size_t)(triangle->size - candidate) * sizeof(double));
    double factors[BLOCK_PIVOTS];
    const double *columns[BLOCK_PIVOTS];
    for (int k = search->block_start; k < next; k++) {
        factors[k - search->block_start] = triangle->column[k][0] * triangle->column[k][candidate - k];
        columns[k - search->block_start] = triangle->column[k] + (next - k);
    }
    search->kernel->subtract_multiples(next - search->block_start, factors, columns, triangle->size - next,
                                       search->trial + next);
}

static bool is_stable_pivot(const pivot_search_t *search, int candidate) {
    const int next = search->front->eliminated;
    const double *column = search->trial + next;
    const double largest =
        search->threshold > 0 ? fabs(column[cblas_idamax(search->front->triangle.size - next, column, 1)]) : 0;
    const double pivot = search->trial[candidate];
    return isnormal(pivot) && fabs(pivot) > search->threshold * largest;
}

static void exchange(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Gives the candidate the place of the next pivot, and that one's column the candidate's. */
static void move_forward(const pivot_search_t *search, int candidate) {
    frontal_matrix_t *front = search->front;
    double **column = front->triangle.column;
    const int next = front->eliminated;
    for (int k = 0; k < next; k++)
        exchange(&column[k][next - k], &column[k][candidate - k]);
    for (int i = next + 1; i < candidate; i++)
        column[i][candidate - i] = column[next][i - next];
    memcpy(column[candidate], column[next] + (candidate - next),
           (size_t)(front->triangle.size - candidate) * sizeof(double));
    column[candidate][0] = column[next][0];
    exchange(&search->trial[next], &search->trial[candidate]);
    const int unknown = front->unknown[candidate];
    front->unknown[candidate] = front->unknown[next];
    front->unknown[next] = unknown;
}

static void try_pivot(const pivot_search_t *search, int candidate) {
    frontal_matrix_t *front = search->front;
    const int next = front->eliminated;
    form_trial_column(search, candidate);
    if (!is_stable_pivot(search, candidate))
        return;
    if (candidate != next)
        move_forward(search, candidate);
    const double *trial = search->trial + next;
    const double inverse = 1 / trial[0];
    double *column = front->triangle.column[next];
    column[0] = trial[0];
    for (int i = 1; i < front->triangle.size - next; i++)
        column[i] = inverse * trial[i];
    front->eliminated++;
}

static void end_block(pivot_search_t *search, double *workspace) {
    const frontal_matrix_t *front = search->front;
    const rank_update_t update = {search->block_start, front->eliminated - search->block_start, front->eliminated,
                                  front->summed};
    search->kernel->update_columns(&front->triangle, update, workspace);
    search->block_start = front->eliminated;
}

/* Tries each summed column that is left, once. */
static rm_status_t try_all_pivots(run_t *run, pivot_search_t *search, double *workspace) {
    const frontal_matrix_t *front = search->front;
    for (int candidate = front->eliminated; candidate < front->summed; candidate++) {
        try_pivot(search, candidate);
        if (front->eliminated - search->block_start == BLOCK_PIVOTS) {
            end_block(search, workspace);
            TRY(run_poll(run));
        }
    }
    return RM_OK;
}

rm_status_t frontal_eliminate(run_t *run, const frontal_kernel_t *kernel, double threshold, double *workspace,
                              frontal_matrix_t *front) {
    pivot_search_t search = {.kernel = kernel, .threshold = threshold, .front = front, .trial = workspace};
    front->eliminated = 0;
    int before;
    do {
        before = front->eliminated;
        TRY(try_all_pivots(run, &search, workspace));
    } while (front->eliminated > before);
    end_block(&search, workspace);
    for (int first = 0; first < front->eliminated; first += PRODUCT_DEPTH) {
        const rank_update_t update = {first, min_int(PRODUCT_DEPTH, front->eliminated - first), front->summed,
                                      front->triangle.size};
        TRY(run_poll(run));
        kernel->update_columns(&front->triangle, update, workspace);
    }
    return RM_OK;
}
