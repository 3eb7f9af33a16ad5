/* Products in tiles that stay in registers. This file is compiled once for each instruction set, with KERNEL set to
 * its name. */
#include "solver/frontal_kernel.h"

#include "base/assert.h"
#include "base/lanes.h"
#include "base/vec.h"

#include <stdint.h>

#ifndef KERNEL
#define KERNEL generic
#endif

/* A tile's sums take three quarters of the registers. */
enum { TILE_VECTORS = 3, TILE_ROWS = TILE_VECTORS * LANES, TILE_COLUMNS = VECTOR_REGISTERS / 4 };
_Static_assert(TILE_ROWS < (int)PRODUCT_SPARE_ROWS, "the workspace holds a padded last tile");

typedef lanes_t tile_sums_t[TILE_COLUMNS][TILE_VECTORS];

/* Copies the rows of L from the first column's on, as [tile][pivot][row], padded with zeros. */
static void pack_rows(const triangle_t *triangle, rank_update_t update, double *packed) {
    for (int row = update.first_column; row < triangle->size; row += TILE_ROWS) {
        const int rows = triangle->size - row;
        for (int k = update.first_pivot; k < update.first_pivot + update.depth; k++) {
            const double *source = triangle->column[k] + (row - k);
            if (rows >= TILE_ROWS) {
                UNROLL for (int v = 0; v < TILE_VECTORS; v++) {
                    ((lanes_t *)packed)[v] = ((const lanes_t *)source)[v];
                }
            } else {
                for (int i = 0; i < TILE_ROWS; i++)
                    packed[i] = i < rows ? source[i] : 0;
            }
            packed += TILE_ROWS;
        }
    }
}

/* Writes the rows of L D that belong to some columns, as [pivot][column], padded with zeros. */
static void pack_factors(const triangle_t *triangle, rank_update_t update, int column, int columns,
                         double *packed) {
    for (int k = update.first_pivot; k < update.first_pivot + update.depth; k++) {
        const double pivot = triangle->column[k][0];
        const double *source = triangle->column[k] + (column - k);
        for (int j = 0; j < TILE_COLUMNS; j++)
            packed[j] = j < columns ? pivot * source[j] : 0;
        packed += TILE_COLUMNS;
    }
}

INLINE void multiply_tile(int depth, const double *rows, const double *factors, tile_sums_t sums) {
    UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
        UNROLL for (int v = 0; v < TILE_VECTORS; v++) {
            sums[j][v] = (lanes_t){0};
        }
    }
    for (int k = 0; k < depth; k++) {
        const lanes_t *row = (const lanes_t *)(rows + k * TILE_ROWS);
        UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
            UNROLL for (int v = 0; v < TILE_VECTORS; v++) {
                sums[j][v] += factors[k * TILE_COLUMNS + j] * row[v];
            }
        }
    }
}

/* A tile of the product, with its first row and column, and the number of its columns that count. */
typedef struct {
    int depth;
    const double *rows, *factors;
    int row, column, columns;
} product_tile_t;

static void subtract_inner_tile(const triangle_t *triangle, const product_tile_t *tile) {
    double *targets[TILE_COLUMNS];
    for (int j = 0; j < TILE_COLUMNS; j++)
        targets[j] = triangle->column[tile->column + j] + (tile->row - tile->column - j);
    tile_sums_t sums;
    multiply_tile(tile->depth, tile->rows, tile->factors, sums);
    UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
        UNROLL for (int v = 0; v < TILE_VECTORS; v++) {
            ((lanes_t *)targets[j])[v] -= sums[j][v];
        }
    }
}

/* For a tile that reaches over the diagonal, the last row or the last column. */
static void subtract_edge_tile(const triangle_t *triangle, const product_tile_t *tile) {
    tile_sums_t sums;
    double values[TILE_COLUMNS][TILE_ROWS];
    multiply_tile(tile->depth, tile->rows, tile->factors, sums);
    UNROLL for (int j = 0; j < TILE_COLUMNS; j++) {
        UNROLL for (int v = 0; v < TILE_VECTORS; v++) {
            ((lanes_t *)values[j])[v] = sums[j][v];
        }
    }
    const int end = min_int(tile->row + TILE_ROWS, triangle->size);
    for (int j = 0; j < tile->columns; j++) {
        const int column = tile->column + j;
        for (int i = max_int(tile->row, column); i < end; i++)
            triangle->column[column][i - column] -= values[j][i - tile->row];
    }
}

static void update_columns(const triangle_t *triangle, rank_update_t update, double *workspace) {
    ASSERT(update.depth <= PRODUCT_DEPTH && update.first_pivot + update.depth <= update.first_column);
    if (update.depth == 0 || update.first_column == update.end_column)
        return;
    double *packed = workspace + (LANES - (uintptr_t)workspace / sizeof(double) % LANES) % LANES;
    double factors[PRODUCT_DEPTH * TILE_COLUMNS];
    pack_rows(triangle, update, packed);
    product_tile_t tile = {.depth = update.depth, .factors = factors};
    for (tile.column = update.first_column; tile.column < update.end_column; tile.column += TILE_COLUMNS) {
        tile.columns = min_int(TILE_COLUMNS, update.end_column - tile.column);
        pack_factors(triangle, update, tile.column, tile.columns, factors);
        const int first_row = tile.column - (tile.column - update.first_column) % TILE_ROWS;
        for (tile.row = first_row; tile.row < triangle->size; tile.row += TILE_ROWS) {
            tile.rows = packed + (long)(tile.row - update.first_column) * update.depth;
            const bool is_inner = tile.columns == TILE_COLUMNS && tile.row >= tile.column + TILE_COLUMNS &&
                                  tile.row + TILE_ROWS <= triangle->size;
            if (is_inner)
                subtract_inner_tile(triangle, &tile);
            else
                subtract_edge_tile(triangle, &tile);
        }
    }
}

INLINE void subtract_from_vectors(int count, const double *factors, const double *const *vectors, int first,
                                  int width, double *y) {
    lanes_t *target = (lanes_t *)(y + first);
    lanes_t sums[TILE_VECTORS] = {{0}};
    for (int k = 0; k < count; k++) {
        UNROLL for (int v = 0; v < width; v++) {
            sums[v] += factors[k] * ((const lanes_t *)(vectors[k] + first))[v];
        }
    }
    UNROLL for (int v = 0; v < width; v++) {
        target[v] -= sums[v];
    }
}

static void subtract_multiples(int count, const double *factors, const double *const *vectors, int length,
                               double *y) {
    int i = 0;
    for (; i + TILE_ROWS <= length; i += TILE_ROWS)
        subtract_from_vectors(count, factors, vectors, i, TILE_VECTORS, y);
    for (; i + LANES <= length; i += LANES)
        subtract_from_vectors(count, factors, vectors, i, 1, y);
    for (; i < length; i++) {
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum += factors[k] * vectors[k][i];
        y[i] -= sum;
    }
}

#define DEFINE_KERNEL(name) const frontal_kernel_t frontal_kernel_##name = {update_columns, subtract_multiples}
#define DEFINE_NAMED_KERNEL(name) DEFINE_KERNEL(name)
DEFINE_NAMED_KERNEL(KERNEL);
