/* Block Lanczos on (K - shift G)^-1 G, with thick restarts. The shift lies below the eigenvalues, so K - shift G is
 * an inner product, whether or not G is one. An eigenvalue is shift + 1 / theta. */
#ifndef SOLVER_LANCZOS_H
#define SOLVER_LANCZOS_H

#include "solver/pencil.h"

#include <stdint.h>

/* The most vectors in a block: twice the widest that a search starts with, which leaves room for fresh ones. */
enum { MAX_BLOCK = 32 };

typedef struct {
    pencil_t *pencil;
    long length;
    int room, kept;         /* vectors at most, and after a restart */
    int size, last;         /* the basis, and the block that ends it */
    int fresh;              /* random vectors to add to the next block */
    double *basis, *images; /* V and (K - shift G) V */
    double *projected;      /* V^T G V, with `room` values a row */
    /* The Ritz pairs of the first `pairs` vectors, by descending theta, with the norms of their residuals. */
    int pairs;
    double *theta, *residual, *coefficients;
    double work_since_pairs; /* in flops */
    uint64_t seed;
} lanczos_t;

/* Creates an iteration with room to find `count` pairs. */
rm_status_t lanczos_create(pool_t *pool, pencil_t *pencil, int count, lanczos_t *lanczos);
/* Starts the basis anew, from the best vectors so far or from random ones, after the pencil is factorised at a new
 * shift. */
rm_status_t lanczos_start(lanczos_t *lanczos, int block);
/* Adds a block. None is left once the basis spans all that G acts on. The pairs are updated then, if they are
 * `needed`, and otherwise whenever that costs no more than the steps since the last time did. */
rm_status_t lanczos_step(lanczos_t *lanczos, bool needed);
/* Writes the first Ritz vectors. Each has unit length in the inner product. */
rm_status_t lanczos_vectors(const lanczos_t *lanczos, int count, double *vectors);

#endif
