/* Sequential MUMPS, behind one lock. */
#ifndef SOLVER_MUMPS_H
#define SOLVER_MUMPS_H

#include "host/budget.h"
#include "solver/sparse.h"

typedef struct mumps mumps_t;

/* The order of elimination, numbered from 1: group g is unknowns[start[g] - 1] up to the next group's start. The
 * unknowns of a group, such as a node's, are eliminated together. */
typedef struct {
    int groups;
    int *start, *unknowns;
} elimination_t;

/* Creates an instance, unless a closed one is given, and analyses the matrix's pattern in the given order. The
 * matrix must outlive the instance, which lies in the pool and is closed before the pool goes. All of MUMPS's
 * memory is added to the pool's bytes. */
rm_status_t mumps_analyse(pool_t *pool, const sparse_t *matrix, const elimination_t *elimination, mumps_t **mumps);
/* Replaces an order of a graph's nodes, numbered from 0, by one of approximate minimum degree if that saves much of
 * the work of a factorisation. The graph's entries may repeat, and need no values. */
rm_status_t mumps_improve_order(const sparse_t *graph, int *order);
/* Factorises, with more workspace each time that delayed pivots outgrow it, for as long as the budget allows. */
rm_status_t mumps_factorise(budget_t *budget, mumps_t *mumps);
/* Frees the factors, and returns to the settings of the analysis, which stays. */
void mumps_drop_factors(mumps_t *mumps);
/* Lets the next factorisation pivot, for a matrix whose order has proved unstable. That takes more workspace. */
void mumps_allow_pivoting(mumps_t *mumps);
/* Returns the operations of the last factorisation. */
double mumps_flops(const mumps_t *mumps);
/* Returns how many pivots of the last factorisation were negative. */
int mumps_negative_pivots(const mumps_t *mumps);
/* Overwrites `count` right-hand sides with their solutions. */
rm_status_t mumps_solve(mumps_t *mumps, int count, double *vectors);
/* Returns whether an instance, which may be NULL, has been started and not yet closed. */
bool mumps_is_open(const mumps_t *mumps);
/* Ends the instance, which may be NULL, and frees its memory outside the pool. */
void mumps_close(mumps_t *mumps);

#endif
