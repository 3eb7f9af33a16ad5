/* Writing a deck for CalculiX, running it on one thread, and reading the result. */
#ifndef BENCH_CALCULIX_H
#define BENCH_CALCULIX_H

#include "bench.h"

enum { MOST_FREQUENCIES = 10 };

/* A shell over [-1, 1]^2 under its own weight, along -z. */
typedef struct {
    shape_fn shape;
    double young, poisson, thickness, density, gravity;
    /* The degrees of freedom that are held at a node, as bits from the first. */
    int (*held)(double r, double s);
} deck_t;

typedef struct {
    double seconds;
    double values[MOST_FREQUENCIES]; /* u_z at r = 1, s = 0, or the frequencies */
} outcome_t;

/* On n x n elements of type S4 or S8R; n is even. A static run unless `frequencies` is above 0. The CPU time is
 * that of the program alone, and leaves out writing the deck. */
outcome_t run_calculix(const deck_t *deck, const char *type, int n, int frequencies);

#endif
