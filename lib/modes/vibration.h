/* Free vibration: docs/theory.md, Vibration and buckling. */
#ifndef MODES_VIBRATION_H
#define MODES_VIBRATION_H

#include "analysis/problem.h"
#include "analysis/solution.h"

/* Finds the `count` lowest modes of vibration on one discretisation. A mode's measure is the
 * square of its circular frequency. */
rm_status_t solve_vibration(const problem_t *problem, discretisation_t *discretisation, run_t *run, int count,
                            solution_t *modes);

/* Returns the term of the mass matrix, which points at the sections. */
term_t mass_term(const sections_t *sections);

#endif
