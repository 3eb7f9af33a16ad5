/* At a Gauss point a form is a matrix C over (field, {value, d/dr, d/ds}), and a function is N_i(r) N_j(s). So
 * the integral over a strip of elements along r falls into three steps:
 *   1. C at each point, with the chart and the weight function folded in;
 *   2. the sum over r, for each pair (i, i') that overlaps, carried from element to element;
 *   3. once a pair has had its last element, the sum over s for each (j, j'), straight into the matrix.
 * SIMD lanes run over the pairs of fields, so steps 2 and 3 are small dense products. Part of kernel.c. */
#ifndef ELEMENT_TILE_KERNEL_H
#define ELEMENT_TILE_KERNEL_H

#include "element/simd.h"

/* The nine pairs of terms, sorted into four groups by whether the test and the trial term are d/ds. */
enum { GROUPS = 4, TERM_PAIRS = 9 };
static const int GROUP_START[GROUPS + 1] = {0, 4, 6, 8, 9};
/* Term 0 is the value, 1 is d/dr and 2 is d/ds. */
static const int TEST_TERM[TERM_PAIRS] = {0, 0, 1, 1, 0, 1, 2, 2, 2};
static const int TRIAL_TERM[TERM_PAIRS] = {0, 1, 0, 1, 2, 2, 0, 1, 2};

enum { TEST, TRIAL };

typedef struct {
    const space_t *space;
    const term_t *term;
    const mesh_t *mesh;
    const field_block_t *block[2];
    const dof_map_t *dof_map[2];
    int patch;
    bool symmetric;
    int points[2], order[2][2]; /* order[TEST or TRIAL][direction] */
    int width;                  /* the pairs of fields, padded to whole vectors */
    int row;                    /* that for all points along s */
    int pairs[2];               /* the most pairs of functions along r and s, padded to whole row blocks */
    double *C;                  /* [pair of terms][q_r], each a `row` and some slack */
    double *sums;               /* [slot][group], each a `row`; the last slot takes the padding's results */
    double *factors[2];         /* products of test and trial functions along r and s */
    double *results;            /* [pair along s], each a `width` */
    mesh_point_t *mesh_points;
    integrand_t *integrands;
} tile_work_t;

static int C_stride(const tile_work_t *w) {
    return w->row + MAX_FIELDS;
}

/* Returns the doubles that the work takes from `base`, which may be NULL. */
static size_t lay_out_tile(const space_t *space, const term_t *term, int patch, double *base, tile_work_t *w) {
    *w = (tile_work_t){.space = space, .term = term, .mesh = &space->meshes[patch], .patch = patch};
    w->symmetric = term->test_block == term->trial_block;
    for (int side = TEST; side <= TRIAL; side++) {
        w->block[side] = &space->field_blocks[side == TEST ? term->test_block : term->trial_block];
        w->dof_map[side] = &w->block[side]->dof_maps[patch];
    }
    for (int d = 0; d < 2; d++) {
        w->points[d] = mesh_gauss_rules(w->mesh)[d].count;
        w->order[TEST][d] = w->dof_map[TEST]->basis[d].degree + 1;
        w->order[TRIAL][d] = w->dof_map[TRIAL]->basis[d].degree + 1;
        w->pairs[d] = round_up(w->order[TEST][d] * w->order[TRIAL][d], ROW_BLOCK);
    }
    w->width = round_up(w->block[TEST]->fields * w->block[TRIAL]->fields, LANES);
    w->row = w->points[1] * w->width;
    size_t used = 0;
    w->C = take_workspace(base, &used, (size_t)(TERM_PAIRS * w->points[0] * C_stride(w)));
    w->sums = take_workspace(base, &used, (size_t)((w->pairs[0] + 1) * GROUPS * w->row));
    w->factors[0] = take_workspace(base, &used, (size_t)(w->pairs[0] * TERM_PAIRS * w->points[0]));
    w->factors[1] = take_workspace(base, &used, (size_t)(w->pairs[1] * GROUPS * w->points[1]));
    w->results = take_workspace(base, &used, (size_t)(w->pairs[1] * w->width));
    w->mesh_points =
        (void *)take_workspace(base, &used, (size_t)w->points[0] * sizeof(mesh_point_t) / sizeof(double));
    w->integrands =
        (void *)take_workspace(base, &used, (size_t)w->points[0] * sizeof(integrand_t) / sizeof(double));
    return used;
}

/* ---- Step 1 */

INLINE lanes_t load_fields(const operator_t *B, int m, int term, int v) {
    return *(const lanes_t *)&B->row[m][term][v * LANES];
}

/* From surface derivatives of N / W to partial derivatives of N. */
static void pull_back(const operator_t *B, int rows, const mesh_point_t *point, bool rational,
                      operator_rows_t out) {
    const double inverse = rational ? 1 / point->partials.d[D_0][3] : 1;
    const double slope_r = rational ? inverse * point->partials.d[D_R][3] : 0;
    const double slope_s = rational ? inverse * point->partials.d[D_S][3] : 0;
    const double(*rate)[2] = point->chart.rate;
    for (int m = 0; m < rows; m++)
        UNROLL for (int v = 0; v < FIELD_VECTORS; v++) {
            const lanes_t d1 = inverse * load_fields(B, m, JET_D1, v);
            const lanes_t d2 = inverse * load_fields(B, m, JET_D2, v);
            const lanes_t along_r = rate[0][0] * d1 + rate[1][0] * d2;
            const lanes_t along_s = rate[0][1] * d1 + rate[1][1] * d2;
            out[m][0][v] = inverse * load_fields(B, m, JET_VALUE, v) - slope_r * along_r - slope_s * along_s;
            out[m][1][v] = along_r;
            out[m][2][v] = along_s;
        }
}

static void point_matrix(const tile_work_t *w, int q_r, int q_s) {
    /* The inverse of TEST_TERM and TRIAL_TERM: [test term][trial term]. */
    static const int PAIR_OF[TERM_PAIRS] = {0, 1, 4, 2, 3, 5, 6, 7, 8};
    const mesh_point_t *point = &w->mesh_points[q_r];
    const integrand_t *form = &w->integrands[q_r];
    operator_rows_t test, trial;
    pull_back(&form->test, form->rows, point, w->block[TEST]->rational, test);
    if (!form->symmetric)
        pull_back(&form->trial, form->rows, point, w->block[TRIAL]->rational, trial);
    store_point_matrix(form, point->weight, test, form->symmetric ? test : trial,
                       (point_matrix_t){w->block[TEST]->fields, w->block[TRIAL]->fields,
                                        w->C + q_r * C_stride(w) + q_s * w->width, PAIR_OF,
                                        w->points[0] * C_stride(w)});
}

static void element_matrices(const tile_work_t *w, const int span[2]) {
    const long first = mesh_first_point(w->mesh, span);
    for (int q_s = 0; q_s < w->points[1]; q_s++) {
        mesh_points_of_gauss_row(w->space, w->patch, span, q_s, w->mesh_points);
        for (int q = 0; q < w->points[0]; q++)
            evaluate_form(w->term, &w->mesh_points[q], first + q_s * w->points[0] + q, &w->integrands[q]);
        for (int q = 0; q < w->points[0]; q++)
            point_matrix(w, q, q_s);
    }
}

/* ---- Step 2 */

/* The functions that live on one element are consecutive, so their remainders never collide. */
static double *pair_sums(const tile_work_t *w, int test, int trial) {
    const int slot = test % w->order[TEST][0] * w->order[TRIAL][0] + trial % w->order[TRIAL][0];
    return w->sums + slot * GROUPS * w->row;
}

static void sum_along_r(const tile_work_t *w, int span) {
    const int points = w->points[0];
    const int depth = TERM_PAIRS * points;
    const basis_values_t *test = &w->dof_map[TEST]->table[0][span * points];
    const basis_values_t *trial = &w->dof_map[TRIAL]->table[0][span * points];
    double *sums[MAX_ORDER * MAX_ORDER + ROW_BLOCK];
    int pairs = 0;
    for (int i = 0; i < w->order[TEST][0]; i++)
        for (int j = w->symmetric ? i : 0; j < w->order[TRIAL][0]; j++) {
            for (int q = 0; q < points; q++)
                _Pragma("GCC unroll 9") for (int t = 0; t < TERM_PAIRS; t++)
                    w->factors[0][pairs * depth + t * points + q] =
                    test[q].d[i][TEST_TERM[t] == 1] * trial[q].d[j][TRIAL_TERM[t] == 1];
            sums[pairs++] = pair_sums(w, test->first + i, trial->first + j);
        }
    while (pairs % ROW_BLOCK)
        sums[pairs++] = w->sums + w->pairs[0] * GROUPS * w->row;
    for (int g = 0; g < GROUPS; g++)
        for (int pair = 0; pair < pairs; pair += ROW_BLOCK) {
            const int start = GROUP_START[g] * points;
            dense_product_t product = {GROUP_START[g + 1] * points - start,
                                       w->factors[0] + pair * depth + start,
                                       depth,
                                       w->C + start * C_stride(w),
                                       C_stride(w),
                                       {0}};
            for (int m = 0; m < ROW_BLOCK; m++)
                product.out[m] = sums[pair + m] + g * w->row;
            multiply(&product, w->row, true);
        }
}

/* ---- Step 3 */

static void factors_along_s(const tile_work_t *w, int span) {
    const int points = w->points[1];
    const basis_values_t *test = &w->dof_map[TEST]->table[1][span * points];
    const basis_values_t *trial = &w->dof_map[TRIAL]->table[1][span * points];
    double *factor = w->factors[1];
    for (int i = 0; i < w->order[TEST][1]; i++)
        for (int j = 0; j < w->order[TRIAL][1]; j++)
            for (int g = 0; g < GROUPS; g++)
                for (int q = 0; q < points; q++)
                    *factor++ = test[q].d[i][g / 2] * trial[q].d[j][g % 2];
}

static double function_weight(const tile_work_t *w, int side, int function) {
    return w->block[side]->rational ? mesh_surface(w->mesh)->net[function][3] : 1;
}

/* A strip of whole elements is connected, so a function has the same node on all of them as on the last. */
static void scatter(const tile_work_t *w, int test_r, int trial_r, const int span[2], blocks_t *matrix) {
    const dof_map_t *test = w->dof_map[TEST];
    const dof_map_t *trial = w->dof_map[TRIAL];
    const part_nodes_t rows = dof_part_nodes(test, span, 0);
    const part_nodes_t columns = dof_part_nodes(trial, span, 0);
    const int *row_nodes = rows.node + (test_r - test->basis[0].first[span[0]]);
    const int *column_nodes = columns.node + (trial_r - trial->basis[0].first[span[0]]);
    const int order = w->order[TRIAL][1];
    for (int i = 0; i < w->order[TEST][1]; i++) {
        const int f = (test->basis[1].first[span[1]] + i) * test->basis[0].size + test_r;
        long slot = -1;
        const int first = w->symmetric && test_r == trial_r ? i : 0;
        for (int j = first; j < order; j++) {
            const int g = (trial->basis[1].first[span[1]] + j) * trial->basis[0].size + trial_r;
            slot = scatter_block(matrix, row_nodes[i * rows.stride], column_nodes[j * columns.stride], f != g,
                                 function_weight(w, TEST, f) * function_weight(w, TRIAL, g),
                                 w->results + (i * order + j) * w->width, slot + 1);
        }
    }
}

static void finish_pair(const tile_work_t *w, int test_r, int trial_r, const int span[2], blocks_t *matrix) {
    double *sums = pair_sums(w, test_r, trial_r);
    const int depth = GROUPS * w->points[1];
    for (int pair = 0; pair < w->pairs[1]; pair += ROW_BLOCK) {
        dense_product_t product = {depth, w->factors[1] + pair * depth, depth, sums, w->width, {0}};
        for (int m = 0; m < ROW_BLOCK; m++)
            product.out[m] = w->results + (pair + m) * w->width;
        multiply(&product, w->width, false);
    }
    scatter(w, test_r, trial_r, span, matrix);
    memset(sums, 0, (size_t)(GROUPS * w->row) * sizeof *sums);
}

static void finish_pairs(const tile_work_t *w, const int span[2], bool last, blocks_t *matrix) {
    const int *test = w->dof_map[TEST]->basis[0].first + span[0];
    const int *trial = w->dof_map[TRIAL]->basis[0].first + span[0];
    for (int i = test[0]; i < test[0] + w->order[TEST][0]; i++)
        for (int j = w->symmetric ? i : trial[0]; j < trial[0] + w->order[TRIAL][0]; j++)
            if (last || i < test[1] || j < trial[1])
                finish_pair(w, i, j, span, matrix);
}

static size_t tile_workspace(const space_t *space, const term_t *term, int patch) {
    tile_work_t w;
    return lay_out_tile(space, term, patch, NULL, &w) + ALIGNMENT;
}

static void add_tile(const space_t *space, const term_t *term, const tile_t *tile, double *memory,
                     blocks_t *matrix) {
    tile_work_t w;
    double *base = aligned(memory);
    memset(base, 0, lay_out_tile(space, term, tile->patch, base, &w) * sizeof *base);
    for (int s = tile->first[1]; s < tile->end[1]; s++) {
        factors_along_s(&w, s);
        for (int r = tile->first[0]; r < tile->end[0]; r++) {
            const int span[2] = {r, s};
            element_matrices(&w, span);
            sum_along_r(&w, r);
            finish_pairs(&w, span, r + 1 == tile->end[0], matrix);
        }
    }
}

#endif
