/* What vibration and buckling share: the eigenproblem K x = lambda M x, where M is the mass matrix, or the
 * geometric stiffness that the live loads take from K. K has the stiffness of the held loads in it. See
 * docs/theory.md, Vibration and buckling. */
#ifndef MODES_EIGENPROBLEM_H
#define MODES_EIGENPROBLEM_H

#include "modes/load_stiffness.h"
#include "solver/spectrum.h"

/* Short buckles may not fit on a mesh with fewer unknowns than this. */
enum { COARSE_UNKNOWNS = 3000 };

typedef struct {
    solution_kind_t kind;
    space_t *space;
    const sections_t *sections;
    const point_masses_t *masses;
    load_case_t *load_case;              /* for its constraints */
    term_sum_t terms;                    /* of M */
    const load_stiffness_t *held, *live; /* either may be NULL */
    int rigid_motions;                   /* how many of the lowest modes are free motions, whose eigenvalue is 0 */
    spectrum_request_t request;
} eigenproblem_t;

/* Finds the lowest modes, and writes how many there are, up to the count that is asked for. It fills `modes` only
 * if it finds them all. A vibration mode has unit modal mass, and a buckling mode a largest displacement of 1. */
rm_status_t eigenproblem_solve(run_t *run, const eigenproblem_t *eigenproblem, solution_t *modes, int *found);

#endif
