/* What both kernels are built from, in the widest vectors that the file is being compiled for. Part of kernel.c. */
#ifndef ELEMENT_SIMD_H
#define ELEMENT_SIMD_H

#include "base/assert.h"
#include "base/lanes.h"
#include "element/term.h"

#include <string.h>

/* A product keeps ROW_BLOCK by COLUMN_BLOCK sums in registers. */
enum { COLUMN_BLOCK = VECTOR_REGISTERS > 16 ? 5 : 3 };
enum { ROW_BLOCK = 4, FIELD_VECTORS = MAX_FIELDS / LANES };
enum { ALIGNMENT = 8 }; /* doubles: a cache line */

static int round_up(int count, int multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

/* ---- Workspace */

/* Returns the next part of the workspace; with no `base` it only counts. */
static double *take_workspace(double *base, size_t *used, size_t doubles) {
    double *part = base ? base + *used : NULL;
    *used += (doubles + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return part;
}

static double *aligned(double *memory) {
    return memory + (ALIGNMENT - (uintptr_t)memory / sizeof(double) % ALIGNMENT) % ALIGNMENT;
}

/* ---- A form's matrix at a point */

static inline bool same_bits(const void *a, const void *b, size_t doubles) {
    return memcmp(a, b, doubles * sizeof(double)) == 0;
}

/* Returns whether the integrand is what the form makes of zeros, in all that the kernels read. */
static inline bool is_as_if_cleared(const term_t *term, const mesh_point_t *point, long index,
                                    const integrand_t *used) {
    integrand_t fresh = {0};
    term->form(term, point, index, &fresh);
    if (fresh.rows != used->rows || fresh.symmetric != used->symmetric)
        return false;
    for (int m = 0; m < fresh.rows; m++) {
        const size_t jet_values = FIRST_ORDER * MAX_FIELDS;
        if (!same_bits(fresh.test.row[m], used->test.row[m], jet_values) ||
            !same_bits(fresh.modulus[m], used->modulus[m], (size_t)fresh.rows))
            return false;
        if (!fresh.symmetric && !same_bits(fresh.trial.row[m], used->trial.row[m], jet_values))
            return false;
    }
    return true;
}

/* Writes a term's form at a point. To save time the integrand is not cleared between points, so the assertion
 * catches a form that leaves an entry of an earlier point standing. */
INLINE void evaluate_form(const term_t *term, const mesh_point_t *point, long index, integrand_t *integrand) {
    term->form(term, point, index, integrand);
    ASSERT(is_as_if_cleared(term, point, index, integrand));
}

typedef lanes_t field_lanes_t[FIELD_VECTORS];
typedef field_lanes_t operator_rows_t[MAX_ROWS][FIRST_ORDER];

/* out[term] = the sum over m of factor[m stride] in[m][term] */
INLINE void combine_rows(int rows, const double *factor, int stride, operator_rows_t in,
                         field_lanes_t out[FIRST_ORDER]) {
    field_lanes_t sum[FIRST_ORDER] = {{{0}}};
    for (int m = 0; m < rows; m++)
        UNROLL for (int term = 0; term < FIRST_ORDER; term++) UNROLL for (int v = 0; v < FIELD_VECTORS; v++)
            sum[term][v] += factor[m * stride] * in[m][term][v];
    UNROLL for (int term = 0; term < FIRST_ORDER; term++) UNROLL for (int v = 0; v < FIELD_VECTORS; v++)
        out[term][v] = sum[term][v];
}

/* Where the blocks over (test field, trial field) go, one for each pair of terms. */
typedef struct {
    int rows, columns;
    double *start;
    const int *pair_of; /* [test term][trial term] */
    int stride;
} point_matrix_t;

/* weight test^T modulus trial. A store runs past its line, by up to MAX_FIELDS: into what is written later, or
 * slack. */
INLINE void store_point_matrix(const integrand_t *form, double weight, operator_rows_t test, operator_rows_t trial,
                               point_matrix_t C) {
    operator_rows_t force;
    for (int m = 0; m < form->rows; m++)
        combine_rows(form->rows, form->modulus[m], 1, trial, force[m]);
    for (int a = 0; a < FIRST_ORDER; a++)
        for (int f = 0; f < C.rows; f++) {
            field_lanes_t line[FIRST_ORDER];
            combine_rows(form->rows, (const double *)test[0][a] + f, FIRST_ORDER * MAX_FIELDS, force, line);
            UNROLL for (int b = 0; b < FIRST_ORDER; b++) UNROLL for (int v = 0; v < FIELD_VECTORS; v++) *
                (lanes_t *)(C.start + C.pair_of[a * FIRST_ORDER + b] * C.stride + f * C.columns + v * LANES) =
                weight * line[b][v];
        }
}

/* ---- Small dense products */

typedef struct {
    int depth;
    const double *factors; /* [ROW_BLOCK][factor_stride] */
    int factor_stride;
    const double *in; /* [depth][in_stride] */
    int in_stride;
    double *out[ROW_BLOCK];
} dense_product_t;

INLINE void multiply_block(const dense_product_t *p, int column, int vectors, bool add) {
    lanes_t sum[ROW_BLOCK][COLUMN_BLOCK];
    UNROLL for (int m = 0; m < ROW_BLOCK; m++) UNROLL for (int v = 0; v < vectors; v++) sum[m][v] =
        add ? *(lanes_t *)(p->out[m] + column + v * LANES) : (lanes_t){0};
    for (int k = 0; k < p->depth; k++)
        UNROLL for (int m = 0; m < ROW_BLOCK; m++) UNROLL for (int v = 0; v < vectors; v++) sum[m][v] +=
            p->factors[m * p->factor_stride + k] *
            *(const lanes_t *)(p->in + k * p->in_stride + column + v * LANES);
    UNROLL for (int m = 0; m < ROW_BLOCK; m++) UNROLL for (int v = 0; v < vectors; v++) *
        (lanes_t *)(p->out[m] + column + v * LANES) = sum[m][v];
}

INLINE void multiply(const dense_product_t *p, int columns, bool add) {
    int column = 0;
    for (; column + COLUMN_BLOCK * LANES <= columns; column += COLUMN_BLOCK * LANES)
        multiply_block(p, column, COLUMN_BLOCK, add);
    for (; column + 2 * LANES <= columns; column += 2 * LANES)
        multiply_block(p, column, 2, add);
    if (column < columns)
        multiply_block(p, column, 1, add);
}

/* ---- Scatter */

INLINE void add_block(double factor, const double *block, int count, double *target) {
    int k = 0;
    for (; k + LANES <= count; k += LANES)
        *(lanes_t *)(target + k) += factor * *(const lanes_t *)(block + k);
    for (; k < count; k++)
        target[k] += factor * block[k];
}

static void add_transposed(double factor, const double *block, int rows, int columns, double *target) {
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            target[j * rows + i] += factor * block[i * columns + j];
}

/* Adds the block of two functions. Merged nodes are not in their functions' order, and two `distinct` functions can
 * even share one. Returns the block's index, whose successor is the best `guess` for the next. */
INLINE long scatter_block(blocks_t *matrix, int row, int column, bool distinct, double factor, const double *block,
                          long guess) {
    const long slot = blocks_find(matrix, min_int(row, column), max_int(row, column), guess);
    double *target = matrix->values + matrix->offset[slot];
    if (row <= column)
        add_block(factor, block, matrix->size[row] * matrix->size[column], target);
    if (row > column || (row == column && distinct))
        add_transposed(factor, block, matrix->size[row], matrix->size[column], target);
    return slot;
}

#endif
