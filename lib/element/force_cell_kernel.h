/* The cell kernel for a term whose trial fields are locking-free forces. Those have no derivatives in any form, so
 * a block is the sum over the points of (N_i C) M_j, with M_j the value of a trial function. It works in the memory
 * that cell_kernel.h lays out, which is more than it needs. Part of kernel.c. */
#ifndef ELEMENT_FORCE_CELL_KERNEL_H
#define ELEMENT_FORCE_CELL_KERNEL_H

#include "element/cell_kernel.h"
#include "space/mixed_fields.h"

typedef struct {
    cell_work_t cell; /* its `half` is [ROW_BLOCK test functions][point], each a `width` */
    const space_t *space;
    const term_t *term;
    int width;      /* the pairs of fields, padded to whole vectors */
    int test_terms; /* of the jet: all for the shell's fields, and only the value for forces */
    shapes_t test, trial;
} force_cell_work_t;

/* Writes the matrix between the test fields' jets and the trial fields' values, a `width` for each test term. */
static void store_force_matrix(const force_cell_work_t *w, double weight, double *C) {
    const integrand_t *form = w->cell.integrand;
    const operator_t *trial = form->symmetric ? &form->test : &form->trial;
    const int rows = w->space->field_blocks[w->term->test_block].fields;
    const int columns = w->space->field_blocks[w->term->trial_block].fields;
    memset(C, 0, (size_t)(w->test_terms * w->width) * sizeof *C);
    for (int g = 0; g < columns; g++) {
        double work[FIRST_ORDER][MAX_FIELDS] = {{0}};
        for (int m = 0; m < form->rows; m++) {
            double force = 0;
            for (int k = 0; k < form->rows; k++)
                force += form->modulus[m][k] * trial->row[k][JET_VALUE][g];
            for (int a = 0; a < FIRST_ORDER; a++)
                for (int f = 0; f < MAX_FIELDS; f++)
                    work[a][f] += force * form->test.row[m][a][f];
        }
        for (int a = 0; a < w->test_terms; a++)
            for (int f = 0; f < rows; f++)
                C[a * w->width + f * columns + g] = weight * work[a][f];
    }
}

static void take_force_point(force_cell_work_t *w, const mesh_point_t *point, int q) {
    const field_block_t *blocks = w->space->field_blocks;
    if (w->term->test_block == SHELL_BLOCK)
        shapes_with_slopes(w->space, point, &w->test);
    else
        force_shapes(&blocks[w->term->test_block].dof_maps[point->patch], &point->location, &w->test);
    force_shapes(&blocks[w->term->trial_block].dof_maps[point->patch], &point->location, &w->trial);
    for (int i = 0; i < w->test.count; i++) {
        double *jet = w->cell.jets + (i * CELL_POINTS + q) * FIRST_ORDER;
        jet[JET_VALUE] = w->test.value[i];
        for (int a = JET_D1; a < w->test_terms; a++)
            jet[a] = w->test.slope[a - JET_D1][i];
    }
    for (int j = 0; j < w->trial.count; j++)
        w->cell.values[j * CELL_POINTS + q] = w->trial.value[j];
    evaluate_form(w->term, point, -1, w->cell.integrand);
    store_force_matrix(w, point->weight, w->cell.C + q * FIRST_ORDER * w->width);
}

/* Adds the blocks of one test function. Within one field block, those before it have added theirs with it. */
static void add_force_row(const force_cell_work_t *w, int points, int i, const double *half, blocks_t *matrix) {
    const bool same_block = w->term->test_block == w->term->trial_block;
    const int count = same_block ? i + 1 : w->trial.count;
    for (int first = 0; first < count; first += ROW_BLOCK) {
        dense_product_t product = {points, w->cell.values + first * CELL_POINTS, CELL_POINTS, half, w->width, {0}};
        for (int m = 0; m < ROW_BLOCK; m++)
            product.out[m] = w->cell.results + m * w->width;
        multiply(&product, w->width, false);
        for (int j = first; j < min_int(first + ROW_BLOCK, count); j++)
            scatter_block(matrix, w->test.node[i], w->trial.node[j], false, 1, product.out[j - first], -1);
    }
}

/* Adds the blocks of ROW_BLOCK test functions, from `first` on. */
static void add_force_rows(const force_cell_work_t *w, int points, int first, blocks_t *matrix) {
    const int jet_stride = CELL_POINTS * FIRST_ORDER;
    for (int q = 0; q < points; q++) {
        dense_product_t product = {w->test_terms, w->cell.jets + first * jet_stride + q * FIRST_ORDER,
                                   jet_stride,    w->cell.C + q * FIRST_ORDER * w->width,
                                   w->width,      {0}};
        for (int m = 0; m < ROW_BLOCK; m++)
            product.out[m] = w->cell.half + (m * CELL_POINTS + q) * w->width;
        multiply(&product, w->width, false);
    }
    for (int i = first; i < min_int(first + ROW_BLOCK, w->test.count); i++)
        add_force_row(w, points, i, w->cell.half + (i - first) * CELL_POINTS * w->width, matrix);
}

static void add_force_cell(const space_t *space, const term_t *term, const quadrature_rule_t *rule, int index,
                           double *memory, blocks_t *matrix) {
    const rule_cell_t *cell = &rule->cells.items[index];
    const field_block_t *blocks = space->field_blocks;
    force_cell_work_t w = {.space = space,
                           .term = term,
                           .width =
                               round_up(blocks[term->test_block].fields * blocks[term->trial_block].fields, LANES),
                           .test_terms = term->test_block == SHELL_BLOCK ? FIRST_ORDER : 1};
    lay_out_cell(space, cell->patch, aligned(memory), &w.cell);
    memset(w.cell.integrand, 0, sizeof *w.cell.integrand);
    memset(w.cell.values, 0, (size_t)(w.cell.functions * CELL_POINTS) * sizeof *w.cell.values);
    for (int first = cell->points.first; first < cell->points.end; first += CELL_POINTS) {
        const int points = min_int(CELL_POINTS, cell->points.end - first);
        for (int q = 0; q < points; q++) {
            mesh_point_t point;
            mesh_point_of_rule(space, cell->patch, &rule->points.items[first + q], &point);
            take_force_point(&w, &point, q);
        }
        for (int i = 0; i < w.test.count; i += ROW_BLOCK)
            add_force_rows(&w, points, i, matrix);
    }
}

#endif
