/* Band Cholesky by LAPACK, which stores the lower band column by column. */
#include "solver/band.h"

#include "base/assert.h"
#include "base/vec.h"

#include <lapacke.h>
#include <stdlib.h>

/* About what LAPACK does in the time that MUMPS spends on each entry. */
static const double FLOPS_PER_ENTRY = 4000;

bool band_suits(const sparse_t *matrix, band_t *band) {

    if (!matrix->definite)
        return false;
    *band = (band_t){.size = matrix->size};
    for (long k = 0; k < matrix->entries; k++)
        band->width = max_int(band->width, abs(matrix->columns[k] - matrix->rows[k]));
    return band_flops(band) <= FLOPS_PER_ENTRY * (double)matrix->entries &&
           band_bytes(band) / sizeof(double) < INT32_MAX;
}

double band_bytes(const band_t *band) {
    return sizeof(double) * (band->width + 1.0) * band->size;
}

double band_flops(const band_t *band) {
    const double rows = band->width + 1.0;
    return rows * rows * (band->size - 2 * rows / 3);
}

rm_status_t band_factorise(pool_t *owner, const sparse_t *matrix, band_t *band) {
    ASSERT(!band->factor);
    SCRATCH(scratch);
    const long rows = band->width + 1;
    double *factor;
    NEW(&scratch, factor, rows * band->size);
    for (long k = 0; k < matrix->entries; k++) {
        const int i = matrix->rows[k];
        const int j = matrix->columns[k];
        factor[rows * (min_int(i, j) - 1) + abs(j - i)] = matrix->values[k];
    }
    if (LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', band->size, band->width, factor, band->width + 1) == 0) {
        band->factor = factor;
        owner->bytes += scratch.bytes;
        pool_adopt(&band->factor_pool, &scratch);
    }
    return RM_OK;
}

void band_drop_factor(pool_t *owner, band_t *band) {
    if (!band->factor)
        return;
    owner->bytes -= band->factor_pool.bytes;
    pool_free(&band->factor_pool);
    band->factor = NULL;
}

void band_solve(const band_t *band, double *vector) {
    LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', band->size, band->width, 1, band->factor, band->width + 1, vector,
                        band->size);
}
