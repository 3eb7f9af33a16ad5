/* The kernel for points that are no tensor grid. With C a form's matrix at a point, and N_i the jet of a function,
 * a block is the sum over the points of N_i C N_j: two small dense products. Part of kernel.c. */
#ifndef ELEMENT_CELL_KERNEL_H
#define ELEMENT_CELL_KERNEL_H

#include "element/simd.h"

enum { CELL_POINTS = 64 }; /* at a time, so that the work stays in the cache */

typedef struct {
    int fields, width; /* the width is the pairs of fields, padded to whole vectors */
    int stride;        /* of C, by trial term: a width for each test term, and some slack */
    int functions;     /* at most, padded to whole row blocks */
    double *C;         /* [point][trial term][test term] */
    double *jets;      /* [function][point][term] */
    double *values;    /* [function][point], of the forces in force_cell_kernel.h */
    double *half;      /* [ROW_BLOCK trial functions][point][test term], each a `width` */
    double *results;   /* [ROW_BLOCK], each a `width` */
    integrand_t *integrand;
} cell_work_t;

static size_t lay_out_cell(const space_t *space, int patch, double *base, cell_work_t *w) {
    w->fields = space->field_blocks[SHELL_BLOCK].fields;
    w->width = round_up(w->fields * w->fields, LANES);
    w->stride = FIRST_ORDER * w->width + MAX_FIELDS;
    w->functions = round_up(functions_per_element(space, patch), ROW_BLOCK);
    size_t used = 0;
    w->integrand = (void *)take_workspace(base, &used, sizeof(integrand_t) / sizeof(double));
    w->C = take_workspace(base, &used, (size_t)(CELL_POINTS * FIRST_ORDER * w->stride));
    w->jets = take_workspace(base, &used, (size_t)(w->functions * CELL_POINTS * FIRST_ORDER));
    w->values = take_workspace(base, &used, (size_t)(w->functions * CELL_POINTS));
    w->half = take_workspace(base, &used, (size_t)(ROW_BLOCK * CELL_POINTS * FIRST_ORDER * w->width));
    w->results = take_workspace(base, &used, (size_t)(ROW_BLOCK * w->width));
    return used;
}

static void take_point(const cell_work_t *w, const mesh_point_t *point, const shapes_t *shapes, int q) {
    integrand_t *form = w->integrand;
    for (int b = 0; b < FIRST_ORDER; b++)
        for (int i = 0; i < w->functions; i++)
            w->jets[(i * CELL_POINTS + q) * FIRST_ORDER + b] = i >= shapes->count ? 0
                                                               : b                ? shapes->slope[b - 1][i]
                                                                                  : shapes->value[i];
    const int pair_offset[FIRST_ORDER * FIRST_ORDER] = {0,
                                                        w->stride,
                                                        2 * w->stride,
                                                        w->width,
                                                        w->width + w->stride,
                                                        w->width + 2 * w->stride,
                                                        2 * w->width,
                                                        2 * w->width + w->stride,
                                                        2 * w->width + 2 * w->stride};
    store_point_matrix(form, point->weight, (void *)&form->test,
                       (void *)(form->symmetric ? &form->test : &form->trial),
                       (point_matrix_t){w->fields, w->fields, w->C + q * FIRST_ORDER * w->stride, pair_offset, 1});
}

/* All blocks of the trial functions from `first` on with the test functions up to them. */
static void add_columns(const cell_work_t *w, const shapes_t *shapes, int points, int first, blocks_t *matrix) {
    const int jet_stride = CELL_POINTS * FIRST_ORDER;
    const int per_point = FIRST_ORDER * w->width;
    for (int q = 0; q < points; q++) {
        dense_product_t product = {FIRST_ORDER, w->jets + first * jet_stride + q * FIRST_ORDER,
                                   jet_stride,  w->C + q * FIRST_ORDER * w->stride,
                                   w->stride,   {0}};
        for (int m = 0; m < ROW_BLOCK; m++)
            product.out[m] = w->half + (m * CELL_POINTS + q) * per_point;
        multiply(&product, per_point, false);
    }
    for (int j = first; j < min_int(first + ROW_BLOCK, shapes->count); j++)
        for (int i = 0; i <= j; i += ROW_BLOCK) {
            dense_product_t product = {points * FIRST_ORDER,
                                       w->jets + i * jet_stride,
                                       jet_stride,
                                       w->half + (j - first) * CELL_POINTS * per_point,
                                       w->width,
                                       {0}};
            for (int m = 0; m < ROW_BLOCK; m++)
                product.out[m] = w->results + m * w->width;
            multiply(&product, w->width, false);
            const int rows = min_int(ROW_BLOCK, j + 1 - i);
            for (int m = 0; m < rows; m++)
                scatter_block(matrix, shapes->node[i + m], shapes->node[j], i + m != j, 1, product.out[m], -1);
        }
}

static size_t cell_workspace(const space_t *space, int patch) {
    cell_work_t w;
    return lay_out_cell(space, patch, NULL, &w) + ALIGNMENT;
}

static void add_shell_cell(const space_t *space, const term_t *term, const quadrature_rule_t *rule, int index,
                           double *memory, blocks_t *matrix) {
    const rule_cell_t *cell = &rule->cells.items[index];
    cell_work_t w;
    shapes_t shapes = {.count = 0};
    lay_out_cell(space, cell->patch, aligned(memory), &w);
    memset(w.integrand, 0, sizeof *w.integrand);
    for (int first = cell->points.first; first < cell->points.end; first += CELL_POINTS) {
        const int points = min_int(CELL_POINTS, cell->points.end - first);
        for (int q = 0; q < points; q++) {
            mesh_point_t point;
            mesh_point_of_rule(space, cell->patch, &rule->points.items[first + q], &point);
            shapes_with_slopes(space, &point, &shapes);
            evaluate_form(term, &point, -1, w.integrand);
            take_point(&w, &point, &shapes, q);
        }
        for (int j = 0; j < shapes.count; j += ROW_BLOCK)
            add_columns(&w, &shapes, points, j, matrix);
    }
}

#endif
