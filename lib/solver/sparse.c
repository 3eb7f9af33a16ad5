/* Scaling and multiplying a symmetric sparse matrix. */
#include "solver/sparse.h"

#include "base/vec.h"

rm_status_t sparse_allocate(pool_t *pool, sparse_t *matrix) {
    NEW(pool, matrix->rows, matrix->entries);
    NEW(pool, matrix->columns, matrix->entries);
    NEW(pool, matrix->values, matrix->entries);
    return RM_OK;
}

/* A row's size is its largest entry in a column that has a scale, times that scale, or the root of its diagonal
 * entry if that is more. Its scale is the inverse. */
static rm_status_t choose_missing_scales(const sparse_t *matrix, double *scale) {
    SCRATCH(scratch);
    double *row_size;
    NEW(&scratch, row_size, matrix->size);
    for (long e = 0; e < matrix->entries; e++) {
        const int i = matrix->rows[e] - 1;
        const int j = matrix->columns[e] - 1;
        if (scale[i] > 0 && scale[j] > 0)
            continue;
        const double magnitude = fabs(matrix->values[e]);
        if (scale[i] > 0)
            row_size[j] = greater(row_size[j], magnitude * scale[i]);
        else if (scale[j] > 0)
            row_size[i] = greater(row_size[i], magnitude * scale[j]);
        else if (i == j)
            row_size[i] = greater(row_size[i], sqrt(magnitude));
    }
    for (int i = 0; i < matrix->size; i++)
        if (scale[i] == 0)
            scale[i] = row_size[i] > 0 ? 1 / row_size[i] : 1;
    return RM_OK;
}

rm_status_t sparse_scale(sparse_t *matrix, double *scale) {
    if (!matrix->definite)
        TRY(choose_missing_scales(matrix, scale));
    /* Powers of two add no rounding. */
    for (int i = 0; i < matrix->size; i++)
        scale[i] = exp2(round(log2(scale[i])));
    for (long e = 0; e < matrix->entries; e++)
        matrix->values[e] *= scale[matrix->rows[e] - 1] * scale[matrix->columns[e] - 1];
    return RM_OK;
}

/* Each run of entries in one row is summed before it is added. */
void sparse_multiply(const sparse_t *matrix, double factor, const double *x, double *y) {
    long e = 0;
    while (e < matrix->entries) {
        const int row = matrix->rows[e];
        const double own = factor * x[row - 1];
        double sum = 0;
        while (e < matrix->entries && matrix->rows[e] == row) {
            const int column = matrix->columns[e];
            sum += matrix->values[e] * x[column - 1];
            if (column != row)
                y[column - 1] += matrix->values[e] * own;
            e++;
        }
        y[row - 1] += factor * sum;
    }
}
