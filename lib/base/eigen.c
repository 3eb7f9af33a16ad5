/* Symmetric eigenproblems by LAPACK, and in closed form for two rows. */
#include "base/eigen.h"

#include "base/pool.h"

#include <lapacke.h>
#include <math.h>

/* Up to about this size dsyevd does what dsyev does. Past it, it is up to ten times faster. */
enum { LARGEST_FOR_QR = 32 };
/* LAPACK's blocked reduction wants a block of workspace for each row. These allow for its usual block sizes. */
enum { QR_WORK_PER_ROW = 40, DIVIDE_WORK_PER_ROW = 70 };
/* Matrices up to the size of a node's unknowns are many, so their workspace lies on the stack. */
enum { LARGEST_ON_STACK = 6, STACK_WORK = 64 };

static rm_status_t divide_and_conquer(int size, double *matrix, double *values) {
    SCRATCH(scratch);
    /* The least that dsyevd takes, and room for its blocked reduction. */
    const int length = 1 + DIVIDE_WORK_PER_ROW * size + 2 * size * size;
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

static rm_status_t qr_iteration(int size, double *matrix, double *values) {
    SCRATCH(scratch);
    double on_stack[STACK_WORK];
    double *work = on_stack;
    int length = STACK_WORK;
    if (size > LARGEST_ON_STACK) {
        length = QR_WORK_PER_ROW * size;
        NEW(&scratch, work, length);
    }
    const int info = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', size, matrix, size, values, work, length);
    CHECK(info == 0, RM_ERROR_SOLVER, "LAPACK's dsyev failed with code %d", info);
    return RM_OK;
}

rm_status_t symmetric_eigen(int size, double *matrix, double *values) {
    return size > LARGEST_FOR_QR ? divide_and_conquer(size, matrix, values) : qr_iteration(size, matrix, values);
}

void principal_values(double a, double b, double c, double values[2]) {
    const double radius = hypot((a - c) / 2, b);
    values[0] = (a + c) / 2 + radius;
    values[1] = (a + c) / 2 - radius;
}
