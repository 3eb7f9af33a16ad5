/* LAPACK's band Cholesky, for small positive definite systems. On those MUMPS spends more time sorting the entries
 * than factorising. */
#ifndef SOLVER_BAND_H
#define SOLVER_BAND_H

#include "solver/sparse.h"

typedef struct {
    int size, width; /* the diagonals below the main one */
    double *factor;
    pool_t factor_pool;
} band_t;

/* Measures the band in the matrix's own order, and returns whether it beats MUMPS there. */
bool band_suits(const sparse_t *matrix, band_t *band);
/* Returns the bytes that the factor takes. */
double band_bytes(const band_t *band);
/* Returns the operations that the factorisation takes. */
double band_flops(const band_t *band);
/* Factorises the matrix, and adds the factor's bytes to the owner's. It leaves `factor` NULL if rounding has made a
 * pivot negative. */
rm_status_t band_factorise(pool_t *owner, const sparse_t *matrix, band_t *band);
/* Frees the factor, if there is one, and takes its bytes off the owner's. */
void band_drop_factor(pool_t *owner, band_t *band);
/* Overwrites the right-hand side with the solution. */
void band_solve(const band_t *band, double *vector);

#endif
