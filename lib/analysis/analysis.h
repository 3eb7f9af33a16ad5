/* One analysis of any kind on one discretisation: statics, vibration or buckling. */
#ifndef ANALYSIS_ANALYSIS_H
#define ANALYSIS_ANALYSIS_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* What is asked for, and the solutions once they are found. They have no space while they are empty. */
typedef struct {
    solution_kind_t kind;
    int count;
    solution_t *solutions;
    solution_t loaded;    /* in buckling: the static solution under the live loads */
    solution_t preloaded; /* for modes: the static solution under the held loads, if there are any */
} analysis_t;

/* Destroys the solutions, and leaves the analysis empty. */
void analysis_clear(analysis_t *analysis);
/* Destroys only the static solutions that the modes build on. */
void analysis_clear_statics(analysis_t *analysis);
/* Clears `to`, and moves the solutions of `from` into it. */
void analysis_move(analysis_t *from, analysis_t *to);
/* Returns the memory that the solutions hold. */
double analysis_bytes(const analysis_t *analysis);

#endif
