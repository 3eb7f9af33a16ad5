/* Gauss-Legendre quadrature. */
#ifndef NURBS_GAUSS_H
#define NURBS_GAUSS_H

#include "nurbs/basis.h"

/* The most points of a rule: two more than the functions on a knot span, for curved and cut elements. */
enum { MAX_GAUSS = MAX_ORDER + 2 };

/* A rule on [0, 1], with ascending points. */
typedef struct {
    int count;
    double point[MAX_GAUSS], weight[MAX_GAUSS];
} gauss_t;

/* Returns the rule of `count` points, from 1 to MAX_GAUSS. */
gauss_t gauss_rule(int count);
/* Writes the Lagrange polynomials through the rule's points, and their slopes, at t. */
void gauss_lagrange(const gauss_t *rule, double t, double *value, double *slope);

#endif
