/* One dense step of a multifrontal QR factorisation that chooses independent vectors. */
#ifndef SOLVER_FRONT_H
#define SOLVER_FRONT_H

#include "base/run.h"

/* What is known of a vector. It is complete once one front holds all that is left of it. */
typedef enum { VECTOR_OPEN, VECTOR_COMPLETE, VECTOR_CHOSEN, VECTOR_REPEAT } vector_state_t;

/* A dense part of some vectors, in orthonormal coordinates that no other front has. */
typedef struct {
    int height, width;
    int *vector;    /* of each column */
    double *values; /* column by column */
} front_t;

/* Chooses among the complete vectors, and takes the chosen ones out of the others. One with no more than `least` of
 * it left is a repeat. `rest` gets what is left of the undecided vectors, and `front` is spoilt. */
rm_status_t front_eliminate(pool_t *pool, run_t *run, front_t *front, const double *least, vector_state_t *state,
                            front_t *rest);

#endif
