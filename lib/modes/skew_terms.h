/* What the symmetric matrices leave out: the skew part of a follower pressure's stiffness, and Coriolis forces. See
 * docs/theory.md, Skew terms. */
#ifndef MODES_SKEW_TERMS_H
#define MODES_SKEW_TERMS_H

#include "modes/load_stiffness.h"

/* An effect that is left out gets a warning if it would change an eigenvalue by this share. That is ten times the
 * default tolerance, and what a ring with ten waves loses by a pressure that follows it. */
static const double NOTABLE_EIGENVALUE_SHARE = 0.01;

/* An eigenproblem K x = lambda M x that has been solved. */
typedef struct {
    const load_stiffness_t *held, *live; /* either may be NULL */
    const nodal_frames_t *frames;
    linear_t *shifted; /* K - shift M, factorised */
    double shift;      /* below all eigenvalues */
    const sparse_t *second;
} solved_eigenproblem_t;

/* Returns whether modes leave out any term under these loads, either of which may be NULL. */
bool has_skew_terms(solution_kind_t kind, const load_stiffness_t *held, const load_stiffness_t *live);
/* Adds a warning to the first mode for each skew term that would change any of the eigenvalues notably. */
rm_status_t warn_of_skew_terms(run_t *run, const solved_eigenproblem_t *solved, int count, solution_t *modes);

#endif
