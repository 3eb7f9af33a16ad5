/* The shifted matrix of an eigenproblem, whose values take the stiffness's position in its linear system. */
#include "solver/pencil.h"

#include "base/vec.h"

#include <string.h>

enum { ENTRIES_PER_POLL = 1 << 16 }; /* enough to hide the look at the clock */

rm_status_t pencil_create(pool_t *pool, run_t *run, linear_t *linear, const sparse_t *second, int saddles,
                          pencil_t *pencil) {
    *pencil = (pencil_t){.run = run, .linear = linear, .second.size = linear->matrix.size, .saddles = saddles};
    for (long e = 0; e < second->entries; e++)
        if (second->values[e] != 0)
            pencil->second.entries++;
    const double bytes =
        (ENTRY_BYTES + sizeof *pencil->position + sizeof *pencil->stiffness) * (double)pencil->second.entries;
    TRY(budget_require(&run->budget, bytes, "the search for modes"));
    TRY(sparse_allocate(pool, &pencil->second));
    NEW(pool, pencil->position, pencil->second.entries);
    NEW(pool, pencil->stiffness, pencil->second.entries);
    long kept = 0;
    for (long e = 0; e < second->entries; e++) {
        if (e % ENTRIES_PER_POLL == 0)
            TRY(run_poll(run));
        if (second->values[e] == 0)
            continue;
        pencil->second.rows[kept] = second->rows[e];
        pencil->second.columns[kept] = second->columns[e];
        pencil->second.values[kept] =
            second->values[e] * linear->scale[second->rows[e] - 1] * linear->scale[second->columns[e] - 1];
        pencil->stiffness[kept] = linear->matrix.values[e];
        pencil->position[kept++] = e;
    }
    return RM_OK;
}

rm_status_t pencil_shift(pencil_t *pencil, double shift, int *below) {
    for (long e = 0; e < pencil->second.entries; e++)
        pencil->linear->matrix.values[pencil->position[e]] =
            pencil->stiffness[e] - shift * pencil->second.values[e];
    pencil->shift = shift;
    TRY(linear_factorise(pencil->run, pencil->linear));
    *below = pencil_can_count(pencil) ? mumps_negative_pivots(pencil->linear->mumps) - pencil->saddles : 0;
    return RM_OK;
}

rm_status_t pencil_multiply(const pencil_t *pencil, int count, const double *vectors, double *products) {
    const long size = pencil->second.size;
    memset(products, 0, (size_t)(count * size) * sizeof *products);
    for (int k = 0; k < count; k++) {
        TRY(run_poll(pencil->run));
        sparse_multiply(&pencil->second, 1, vectors + k * size, products + k * size);
    }
    return RM_OK;
}

/* residuals -= (K - shift G) solutions */
static rm_status_t subtract_products(const pencil_t *pencil, int count, const double *solutions,
                                     double *residuals) {
    const long size = pencil->linear->matrix.size;
    for (int k = 0; k < count; k++) {
        TRY(run_poll(pencil->run));
        sparse_multiply(&pencil->linear->matrix, -1, solutions + k * size, residuals + k * size);
    }
    return RM_OK;
}

rm_status_t pencil_solve(pencil_t *pencil, bool first, int count, const double *right, double *solutions) {
    linear_t *linear = pencil->linear;
    const long size = linear->matrix.size;
    SCRATCH(scratch);
    double *steps;
    NEW(&scratch, steps, count * size);
    if (first) {
        for (long i = 0; i < size; i++)
            steps[i] = right[i] / linear->scale[i];
        TRY(linear_solve(pencil->run, linear, steps));
    }
    memset(solutions, 0, (size_t)(count * size) * sizeof *solutions);
    for (int round = 0; round <= linear->refinements; round++) {
        memcpy(steps, right, (size_t)(count * size) * sizeof *steps);
        if (round > 0)
            TRY(subtract_products(pencil, count, solutions, steps));
        TRY(run_poll(pencil->run));
        TRY(linear_substitute_block(pencil->run, linear, count, steps));
        for (long i = 0; i < count * size; i++)
            solutions[i] += steps[i];
    }
    CHECK(first_not_finite(solutions, count * size) < 0, RM_ERROR_SOLVER,
          "the search for modes overflows: the stiffness or the inertia is out of range");
    return RM_OK;
}
