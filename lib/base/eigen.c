#include "base/eigen.h"

#include "base/pool.h"

#include <lapacke.h>
#include <math.h>

/* Up to about this size dsyevd does what dsyev does. Past it, it is up to ten times faster. */
enum { LARGEST_FOR_QR = 32 };

static rm_status_t divide_and_conquer(int size, double *matrix, double *values) {
    SCRATCH(scratch);
    /* The least that dsyevd takes, and room for its blocked reduction. */
    const int length = 1 + 70 * size + 2 * size * size;
    const int integer_length = 3 + 5 * size;
    double *work;
    int *integer_work;
    NEW(&scratch, work, length);
    NEW(&scratch, integer_work, integer_length);
    const int info = LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'U', size, matrix, size, values, work, length,
                                         integer_work, integer_length);
    CHECK(info == 0, RM_ERROR_SOLVER, "LAPACK's dsyevd failed with code %d", info);
    return RM_OK;
}

rm_status_t symmetric_eigen(int size, double *matrix, double *values) {
    if (size > LARGEST_FOR_QR)
        return divide_and_conquer(size, matrix, values);
    SCRATCH(scratch);
    double small[64], *work = small;
    const int length = size <= 6 ? 64 : 40 * size;
    if (size > 6)
        NEW(&scratch, work, length);
    const int info = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', size, matrix, size, values, work, length);
    CHECK(info == 0, RM_ERROR_SOLVER, "LAPACK's dsyev failed with code %d", info);
    return RM_OK;
}

void principal_values(double a, double b, double c, double values[2]) {
    const double radius = hypot((a - c) / 2, b);
    values[0] = (a + c) / 2 + radius;
    values[1] = (a + c) / 2 - radius;
}
