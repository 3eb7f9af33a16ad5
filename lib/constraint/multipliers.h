/* The Lagrange multipliers: the choice of the rows that get one, which are those that say something new about the
 * free unknowns. */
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
    int_list_t row;        /* of each multiplier, among the constraints' rows */
    int row_count;         /* of the constraints that they were chosen from */
    bool *compliant;       /* whether each of those rows gave under force, which the choice depends on */
    sparse_rows_t reduced; /* those rows, on the free unknowns */
} multipliers_t;

/* Chooses the rows that get a multiplier. Repeats are found by elimination here, as the solver's null-pivot test
 * miscounts on bending problems. */
rm_status_t multipliers_choose(pool_t *pool, const constraints_t *constraints, const nodal_frames_t *frames,
                               multipliers_t *multipliers);

/* Returns whether the same choice would be made again. The constraints come from the same mesh and supports, so
 * their rows can differ only in values and compliances; but those of a distributing connector follow the thickness.
 */
bool multipliers_still_valid(const multipliers_t *multipliers, const constraints_t *constraints);

#endif
