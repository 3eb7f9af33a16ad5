/* A bilinear form at one point. */
#ifndef SHELL_INTEGRAND_H
#define SHELL_INTEGRAND_H

#include "tdc/jet.h"

/* The eight strains and one penalty; and a node's six fields, padded to a whole vector register. */
enum { MAX_ROWS = 9, MAX_FIELDS = 8 };

/* Quantities that are linear in the fields: row[m][j][f] multiplies term j of the jet of field f in quantity m. */
typedef struct {
    double row[MAX_ROWS][FIRST_ORDER][MAX_FIELDS];
} operator_t;

/* The sum over m and k of (test v)_m modulus[m][k] (trial u)_k. It starts as zeros, and serves many points, so
 * a form writes the same entries each time. The kernels assert that. */
typedef struct {
    int rows;
    bool symmetric; /* `test` is the trial operator too */
    operator_t test, trial;
    double modulus[MAX_ROWS][MAX_ROWS];
} integrand_t;

#endif
