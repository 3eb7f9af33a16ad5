/* The error of the last term of a converging sequence, from its changes. */
#ifndef ADAPT_EXTRAPOLATION_H
#define ADAPT_EXTRAPOLATION_H

#include <stdbool.h>

/* The relative changes, with their signs, from step to step, the latest first. */
typedef struct {
    int count;
    double change[3];
} history_t;

/* Adds the latest change. */
void history_add(history_t *history, double change);
/* Returns the estimated error. It is at most 1, which stands for no knowledge. It is `wary` if callbacks may hold
 * features that the meshes have yet to resolve, or if cuts fall differently on each mesh. */
double history_estimate(const history_t *history, bool wary);
/* Returns whether the last change was more than half the one before it. */
bool history_stalls(const history_t *history);

#endif
