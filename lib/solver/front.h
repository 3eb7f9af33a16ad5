/* One dense step of a multifrontal QR factorisation that chooses independent vectors. */
#ifndef SOLVER_FRONT_H
#define SOLVER_FRONT_H

#include "host/run.h"

/* What is known of a vector. It is complete once one front holds all that is left of it. */
typedef enum { VECTOR_OPEN, VECTOR_COMPLETE, VECTOR_CHOSEN, VECTOR_REPEAT } vector_state_t;

enum { NO_VECTOR = -1 };

/* What is known of all the vectors. Each array has a value for each. */
typedef struct {
    const double *least; /* it is a repeat if no more than this is left of it */
    vector_state_t *state;
    int *rival; /* that it waits for, or NO_VECTOR */
} basis_choice_t;

/* A dense part of some vectors, in orthonormal coordinates that no other front has. */
typedef struct {
    int height, width;
    int *vector;    /* of each column */
    double *values; /* column by column */
} front_t;

/* Chooses among the complete vectors, and takes the chosen ones out of the others. `rest` gets what is left of the
 * undecided vectors, and `front` is spoilt. */
rm_status_t front_eliminate(pool_t *pool, run_t *run, front_t *front, const basis_choice_t *choice, front_t *rest);

#endif
