/* The rows that get a Lagrange multiplier: those that say something new about the free unknowns. */
#ifndef CONSTRAINT_MULTIPLIERS_H
#define CONSTRAINT_MULTIPLIERS_H

#include "constraint/nodal_frames.h"

typedef struct {
    int unknown;
    double value;
} coefficient_t;

/* Row i is items[start[i]] up to items[start[i + 1]]. */
typedef struct {
    int_list_t start;
    LIST(coefficient_t) coefficients;
} sparse_rows_t;

typedef struct {
    int_list_t row; /* of each multiplier, among the constraints' rows */
    double_list_t compliance;
    sparse_rows_t reduced; /* those rows, on the free unknowns */
} multipliers_t;

/* Repeats are found by elimination here, as the solver's null-pivot test miscounts on bending problems. */
rm_status_t multipliers_choose(pool_t *pool, const constraints_t *constraints, const nodal_frames_t *frames,
                               multipliers_t *multipliers);

#endif
