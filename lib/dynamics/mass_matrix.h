/* The mass matrix in a form that is quick to multiply, as each time step does twice. */
#ifndef DYNAMICS_MASS_MATRIX_H
#define DYNAMICS_MASS_MATRIX_H

#include "solver/blocks.h"

/* Each entry couples three fields with three others, and stands for its transpose too. `row` and `column` are the
 * places of the first ones among the fields of all nodes. */
typedef struct {
    int row, column;
    double value; /* times the identity, as between two translations */
} scalar_mass_t;

typedef struct {
    int row, column;
    double value[3][3];
} tensor_mass_t;

typedef struct {
    long scalar_count, tensor_count;
    scalar_mass_t *scalars;
    tensor_mass_t *tensors;
} mass_matrix_t;

/* Makes the matrix from its assembled blocks. */
rm_status_t mass_matrix_create(pool_t *pool, run_t *run, const blocks_t *blocks, mass_matrix_t *mass);
/* Adds M x to y, on the fields of all nodes. */
void mass_matrix_multiply(const mass_matrix_t *mass, const double *x, double *y);
/* Adds `factor` times M to blocks that have the pattern which it was made from. */
void mass_matrix_add(const mass_matrix_t *mass, double factor, blocks_t *blocks);

#endif
